/* Reads printf and scanf formats, one conversion at a time, for what they do with memory. */
#pragma once

#include "base/compiler.h"

enum argument_use {
    ARGUMENT_NONE,
    ARGUMENT_INT,
    ARGUMENT_LONG,
    ARGUMENT_DOUBLE,
    ARGUMENT_LONG_DOUBLE,
    ARGUMENT_POINTER,    /* that is not followed */
    ARGUMENT_STRING,     /* printf reads it; scanf fills it and adds a terminator */
    ARGUMENT_TARGET,     /* `size` bytes are stored through it */
    ARGUMENT_CHARACTERS, /* scanf stores up to `size` of them, and no terminator */
    ARGUMENT_WIDE,       /* as a string, or for scanf's %lc as `size` characters, but of wchar_t */
};

struct conversion {
    enum argument_use argument;
    const char *text; /* all of it, from the % on */
    size_t length;
    const char *letter; /* the part of that which follows the flags, the width and the length */
    size_t size;        /* for a string, the most characters: its precision or width, or SIZE_MAX */
    uint32_t position;  /* of scanf's argument, if it is given as in %2$d; else 0 */
    bool star_width;    /* printf takes an int first */
    bool star_precision; /* and another, which replaces `size` */
    bool skips_blanks;   /* scanf does, first; and it stops at the next */
    bool counts;         /* it adds to scanf's result */
};

/* A quick look: false if a printf format certainly has no %s and no %n. */
bool format_may_follow_pointers(const char *format);

/* Each moves `*format` past the next conversion. False at the end, and at anything after which
 * the arguments cannot be known: printf's numbered ones, or a conversion that the program defined.
 */
bool format_next_printf(const char **format, struct conversion *conversion);
bool format_next_scanf(const char **format, struct conversion *conversion);
