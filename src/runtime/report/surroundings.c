#include "runtime/report/surroundings.h"

#include "base/imports.h"
#include "base/options.h"
#include "base/private_variables.h"

#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

struct surroundings surroundings;

/* glibc gives constructors the arguments of main. */
__attribute__((constructor(102))) static void note_arguments(int count, char **arguments)
{
    size_t used = 0;
    surroundings.argument_count = count;
    surroundings.arguments = arguments;
    for (int i = 0; i < count; i++) {
        size_t bytes = strlen(arguments[i]) + 1;
        if (bytes > sizeof surroundings.command_line - used)
            return;
        memcpy(surroundings.command_line + used, arguments[i], bytes);
        used += bytes;
    }
    surroundings.command_line_bytes = used;
}

void surroundings_note(void)
{
    const char *launched = getenv(VARIABLE_LAUNCHED);
    surroundings.first_process = launched != NULL ? (int)strtol(launched, NULL, 10) : getpid();
    surroundings.language = language_choose(options.lang);
    surroundings.is_rebuilt = imports_has_rebuilt_code();
    /* The kernel puts the strings between these two. */
    surroundings.lent_strings = (struct range){getauxval(AT_RANDOM), getauxval(AT_EXECFN)};
}
