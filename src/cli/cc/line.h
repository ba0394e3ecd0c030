/* Reads a gcc or clang command line, to learn what it asks for and to take out what conflicts. */
#pragma once

#include "base/compiler.h"

/* Always followed by a NULL once it has one word. The words are never freed. */
struct words {
    char **list;
    size_t count;
};

void words_add(struct words *words, const char *word);
void words_add_all(struct words *words, const char *const *more);
#define WORDS_ADD(words, ...) words_add_all(words, (const char *const[]){__VA_ARGS__, NULL})

struct compiler_line {
    struct words kept; /* the arguments, less those dropped */
    /* The first of them that names a library whose functions ours replaces, such as -lc. */
    const char *first_replaced;
    size_t sources;     /* files of C or C++ */
    bool lacks_operand; /* it ends in a flag such as -o, which would swallow the next word */
    bool has_input;
    bool stops_early; /* before the final link */
    bool only_reads;  /* it makes no code */
    bool is_probe;    /* CMake or configure is trying the compiler out */
    bool is_32_bit;
    bool is_unhosted; /* the code runs without the C library's start-up */
};

/* Says on stderr what it drops. */
struct compiler_line compiler_line_read(char **arguments);
