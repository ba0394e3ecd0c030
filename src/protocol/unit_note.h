/* Each source file that the plugin compiled says, in an ELF note, which functions it defines and
 * which others may write to the program's memory for it. If all of those are defined by such files
 * too, then every write in the process is seen. Programs carry these notes for ever. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define UNIT_NOTE_OWNER "heapguard unit"

/* The note's contents, followed by the hashes of the names that it defines, and then needs. */
struct unit_note {
    uint32_t is_optimised;
    uint32_t defined_count;
};

/* A need that nothing meets, as for inline assembly. */
enum { UNIT_NEEDS_UNKNOWN = 0 };

static inline uint32_t unit_hash(const char *name)
{
    uint32_t hash = 2166136261U;
    for (; *name != '\0'; name++)
        hash = (hash ^ (unsigned char)*name) * 16777619U;
    return hash | (hash == UNIT_NEEDS_UNKNOWN);
}
