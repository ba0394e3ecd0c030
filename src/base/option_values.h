/* What the options can be set to. */
#pragma once

#include "base/compiler.h"

#include <limits.h>

enum leaks_mode { LEAKS_LOST, LEAKS_ALL, LEAKS_OFF };
enum color_mode { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };
enum walk_mode { WALK_AUTO, WALK_FULL };
enum fence_mode { FENCE_AUTO, FENCE_ALL, FENCE_OFF };
enum uninit_mode { UNINIT_WARN, UNINIT_ERROR, UNINIT_OFF };
enum undefined_mode { UNDEFINED_WARN, UNDEFINED_ERROR, UNDEFINED_OFF };
enum threads_mode { THREADS_WARN, THREADS_ERROR, THREADS_OFF };
enum fit_policy { FIT_FIRST, FIT_BEST, FIT_WORST };

/* The Makefile adds a bar and a code for each file in po/. */
#define LANG_VALUES "auto|en" HEAPGUARD_LANGUAGES
enum { LANG_AUTO };

enum {
    STATUS_BAD_USAGE = 2,
    STATUS_FINDINGS = 23,
    STATUS_TIMED_OUT = 124,
    EXIT_CODE_UNSET = -1,
    FRAMES_DEFAULT = 12,
    FRAMES_DEFAULT_CXX = 24, /* nested containers allocate from far below the user's line */
    FRAMES_LIMIT = 64,
};

#define VARIABLE_OPTIONS "HEAPGUARD_OPTIONS"
#define QUARANTINE_DEFAULT (4 * MIB)

struct options {
    enum leaks_mode leaks;
    bool leaks_given; /* the user named `leaks`, which arena blocks wait for */
    int exit_code;
    bool keep_going;
    enum color_mode color;
    int lang; /* an index in LANG_VALUES */
    bool editor;
    enum walk_mode walk;
    enum fence_mode fence;
    int64_t watch; /* 0: none */
    size_t quarantine;
    bool quarantine_given; /* the arena has none unless asked */
    size_t frames;
    enum uninit_mode uninit;
    enum undefined_mode undefined;
    enum threads_mode threads;
    uint64_t fail; /* 0: none */
    size_t arena;  /* 0: not given */
    enum fit_policy fit;
    int timeout; /* in seconds; 0: none */
    bool handles;
    bool interrupt;
    bool stats;
    /* Empty if not given. Absolute once options_load has run, so chdir does not move them. */
    char json[PATH_MAX], log[PATH_MAX], suppressions[PATH_MAX];
};
