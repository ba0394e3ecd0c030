/* Chooses the real compiler, and learns what it can do. */
#pragma once

#include "base/compiler.h"

#define PLUGIN_FILE "heapguard/plugin.so"

enum language { LANGUAGE_C, LANGUAGE_CXX };
enum plugin_state { PLUGIN_FITS, PLUGIN_NOT_BUILT, PLUGIN_MISFITS, PLUGIN_NEEDS_GCC };

struct compiler {
    const char *name, *path;
    bool is_clang;
    long gcc_version; /* the major one; 0 if unknown */
    enum plugin_state plugin;
};

/* Gives up if there is none. */
struct compiler compiler_find(enum language language);
