/* Tells from an ELF file's bytes, which may be anything, whether the library can get into it. */
#pragma once

#include "base/compiler.h"

enum linkage {
    LINKAGE_DYNAMIC,
    LINKAGE_NOT_A_PROGRAM,
    LINKAGE_FOREIGN,    /* for another processor or word size */
    LINKAGE_OTHER_LIBC, /* musl */
    LINKAGE_STATIC,
    LINKAGE_SANITIZED,
    LINKAGE_OWN_MALLOC,
    LINKAGE_HEAPGUARD, /* holds libheapguard.a */
};

struct executable {
    enum linkage linkage;
    const char *sanitizer; /* as -fsanitize= names it; NULL unless LINKAGE_SANITIZED */
};

/* `bytes` is aligned as malloc's blocks are. */
struct executable executable_examine(const void *bytes, size_t count);
