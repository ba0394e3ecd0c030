/* Reads a gcc or clang command line, to learn what it asks for and to take out what conflicts. */
#pragma once

#include "base/compiler.h"

/* Always followed by a NULL once it has one word. The words are never freed. */
struct words {
    char **list;
    size_t count;
};

void words_add(struct words *words, const char *word);

struct compiler_line {
    struct words kept;  /* the arguments, less those dropped */
    bool lacks_operand; /* it ends in a flag such as -o, which would swallow the next word */
    bool has_input;
    bool stops_early; /* before the final link */
    bool is_32_bit;
};

/* Says on stderr what it drops. */
struct compiler_line compiler_line_read(char **arguments);
