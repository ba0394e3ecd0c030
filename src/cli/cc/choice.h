/* Chooses the compiler. The one that is named always gives the verdict on the source. If it cannot
 * take the plugin, a gcc that can may make the code in its place. */
#pragma once

#include "cli/cc/compiler.h"

enum language { LANGUAGE_C, LANGUAGE_CXX };

struct choice {
    struct compiler named;
    struct compiler substitute; /* its path is NULL if there is none */
    bool by_shim;               /* so a build named it, and not the user */
    const char *shortfall;      /* why checks are missing and how to get them, or NULL */
};

/* Gives up if there is no such compiler. */
struct choice choice_find_named(enum language language);

/* Provides the plugin, for the named compiler or for a substitute. That may take seconds, once. */
void choice_seek_all_checks(struct choice *choice);
