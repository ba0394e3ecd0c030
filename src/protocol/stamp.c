#include "protocol/stamp.h"

#include <elf.h>
#include <string.h>

#define OWNER "heapguard"

bool stamps_has_note(const void *notes, size_t size, unsigned type)
{
    struct {
        Elf64_Nhdr header;
        char owner[12];
    } note = {{.n_namesz = sizeof OWNER, .n_type = type}, OWNER};
    return size > 0 && memmem(notes, size, &note, sizeof note) != NULL;
}

unsigned stamps_among(const void *notes, size_t size)
{
    return (stamps_has_note(notes, size, STAMP_ALL_CHECKS) ? STAMP_ALL_CHECKS : 0U) |
           (stamps_has_note(notes, size, STAMP_REDUCED_CHECKS) ? STAMP_REDUCED_CHECKS : 0U);
}
