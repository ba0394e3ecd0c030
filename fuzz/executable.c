/* The launcher's look into an ELF file stays inside the file. */
#include "cli/executable.h"

#include <link.h>
#include <stdlib.h>
#include <string.h>

extern const ElfW(Ehdr) __ehdr_start;

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char *file = memcpy(malloc(count), bytes, count);
    /* A file for another machine would be turned away at once. */
    memcpy(file, &__ehdr_start, min_size(count, offsetof(ElfW(Ehdr), e_entry)));
    struct executable found = executable_examine(file, count);
    free(file);
    if ((found.linkage == LINKAGE_SANITIZED) != (found.sanitizer != NULL))
        abort();
    return 0;
}
