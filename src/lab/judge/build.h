/* Builds a student's sources and the harness into a program. */
#pragma once

#include "lab/judge/api.h"
#include "lab/judge/toolchain.h"

struct sources {
    struct words files, flags, libraries;
    const char *folder; /* for all that is made */
    bool threads;
};

/* Files the compiler argument at `word`, and returns how many words it has. */
size_t sources_take(struct sources *sources, char **word);

/* With the checks of `heapguard cc`. Gives the program's path; or gives up with STATUS_BAD_USAGE,
 * after the compiler's messages or a list of the interfaces. */
char *build_checked(const struct sources *sources, struct api *api);

/* Optimised and unchecked, to be timed beside glibc and our arena. NULL if that fails. */
char *build_plain(const struct sources *sources);

/* Whether build_checked has left its program, in this process or another. */
bool build_has_succeeded(const struct sources *sources);
