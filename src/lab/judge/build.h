/* Builds a student's sources and the player into a program. */
#pragma once

#include "lab/judge/allocator.h"
#include "lab/judge/tool.h"

struct sources {
    struct tool_line files, flags, libraries;
    const char *folder; /* for all that is made */
    bool threads;
};

/* Files the compiler argument at `word`, and returns how many words it has. */
size_t sources_take(struct sources *sources, char **word);

/* With the checks of `heapguard cc`. Gives the program's path; or gives up with STATUS_BAD_USAGE,
 * after the compiler's messages or a list of the interfaces. */
char *build_checked(const struct sources *sources, struct allocator *allocator);

/* Optimised and unchecked, to be timed beside glibc and our arena. NULL if that fails. */
char *build_plain(const struct sources *sources);

/* Whether build_checked has left its program, in this process or another. */
bool build_has_succeeded(const struct sources *sources);
