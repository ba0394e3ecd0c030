/* Any bytes as a suppression file: it is taken, or refused in words that are safe to print. */
#include "protocol/suppressions.h"

#include <assert.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int file = memfd_create("suppressions", 0);
    ssize_t written = pwrite(file, data, size, 0);
    assert(written == (ssize_t)size);
    char buffer[2 * KIB];
    struct text error = TEXT_OVER(buffer);
    bool taken = suppressions_read(file, "input", &error);
    close(file);

    assert(taken == (error.length == 0) && !error.truncated);
    for (size_t i = 0; i + 1 < error.length; i++)
        assert((unsigned char)buffer[i] >= ' ');
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        assert(!suppressions_match(suppressions_patterns(), kind, "/home/me/names.c") ||
               suppressions_exist(kind));
    return 0;
}
