/* Which interface a student's allocator has, and which of its optional functions. */
#pragma once

#include "lab/harness/sheet.h"

struct interface_names {
    const char *title;
    const char *init, *allocate, *release; /* what it is known by; `init` may be NULL */
    const char *resize, *allocate_zeroed;
};

struct allocator {
    enum interface interface;
    const struct interface_names *names;
    bool resizes, zeroes, shows, measures, starts_anew;
    unsigned policies; /* a bit for each enum fit_policy */
};

/* From the list of symbols_read. False if no interface is whole. */
bool allocator_recognise(struct allocator *allocator, const char *symbols);

/* Says on stderr what was looked for, and what of it is missing. */
void allocator_print_interfaces(const char *symbols);

bool allocator_can(const struct allocator *allocator, const struct call *call);

/* Whether its interface promises one arena of a fixed size. */
INLINE bool allocator_has_arena(const struct allocator *allocator)
{
    return allocator->interface == INTERFACE_MEM || allocator->interface == INTERFACE_MYMALLOC;
}
