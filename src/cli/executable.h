/* What an ELF file, which may be damaged, says of itself. */
#pragma once

#include "base/text.h"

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
    enum linkage linkage;  /* whether the library can get into it */
    const char *sanitizer; /* as -fsanitize= names it; it matters only for LINKAGE_SANITIZED */
};

struct executable executable_examine(int descriptor);

/* A copy from malloc of a section of a program or an object file, with a NUL after it. It has no
 * bytes if there is no such file or section. */
struct text executable_section(const char *path, const char *name);
