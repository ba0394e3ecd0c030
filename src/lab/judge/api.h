/* Which interface a student's allocator has, and which of its optional functions. */
#pragma once

#include "lab/harness/shared_state.h"

struct interface_names {
    const char *title;
    const char *init, *allocate, *free; /* what it is known by; `init` may be NULL */
    const char *resize, *allocate_zeroed;
};

struct api {
    enum interface interface;
    const struct interface_names *names;
    bool resizes, zeroes, shows, measures, starts_anew;
    unsigned policies; /* a bit for each enum fit_policy */
};

/* From the list of symbols_read. False if no interface is whole. */
bool api_recognise(struct api *api, const char *symbols);

/* Says on stderr what was looked for, and what of it is missing. */
void api_print_interfaces(const char *symbols);

bool api_can(const struct api *api, const struct call *call);

/* Whether its interface promises one arena of a fixed size. */
INLINE bool api_has_arena(const struct api *api)
{
    return api->interface == INTERFACE_MEM || api->interface == INTERFACE_MYMALLOC;
}
