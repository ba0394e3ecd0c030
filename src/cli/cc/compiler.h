/* What a compiler is. */
#pragma once

#include "base/compiler.h"

/* The first with .DEFERRED_INIT, which the plugin needs, and with the flag that makes it. */
enum { OLDEST_FULL_GCC = 12 };

struct compiler {
    const char *name;
    const char *path; /* NULL if there is no such compiler */
    bool is_clang;
    long gcc_version;        /* the major one; 0 if it is no gcc */
    const char *description; /* what a gcc says to -v */
    const char *plugin;      /* the file to load into it, or NULL */
};

/* It has no plugin yet. */
struct compiler compiler_examine(const char *name);

/* From gcc-13 to g++-13, and from clang to clang++. */
const char *compiler_cxx_twin(const char *name);
bool compiler_is_for_cxx(const char *name);
