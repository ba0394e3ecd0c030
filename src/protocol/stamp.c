#include "protocol/stamp.h"

#include <elf.h>
#include <string.h>

#define OWNER "heapguard"

static unsigned if_among(enum stamp stamp, const void *notes, size_t size)
{
    struct {
        Elf64_Nhdr header;
        char owner[12];
    } note = {{.n_namesz = sizeof OWNER, .n_type = stamp}, OWNER};
    return size > 0 && memmem(notes, size, &note, sizeof note) != NULL ? stamp : 0;
}

unsigned stamps_among(const void *notes, size_t size)
{
    return if_among(STAMP_ALL_CHECKS, notes, size) | if_among(STAMP_REDUCED_CHECKS, notes, size);
}
