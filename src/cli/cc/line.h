/* Reads a gcc or clang command line, to learn what it asks for and to take out what conflicts. */
#pragma once

#include "cli/cc/words.h"

struct line {
    struct words kept; /* the arguments, less those dropped */
    /* The first of them that names a library whose functions ours replaces, such as -lc. */
    const char *first_replaced;
    const char *output;   /* of a link */
    struct words objects; /* the object files that it names */
    size_t sources;       /* files of C or C++ */
    bool lacks_operand;   /* it ends in a flag such as -o, which would swallow the next word */
    bool has_input;
    bool has_header; /* to precompile */
    bool reads_stdin;
    bool stops_early; /* before the final link */
    bool only_reads;  /* it makes no code */
    bool is_probe;    /* a build system is trying the compiler out */
    bool is_32_bit;
    bool is_unhosted; /* the code runs without the C library's start-up */
};

/* Says on stderr what it drops. */
struct line line_read(char **arguments);

/* Whether the next word belongs to this flag, as after -o. */
bool line_takes_operand(const char *word);
