/* Runs the compiler and the binary utilities. */
#pragma once

#include "base/compiler.h"

/* Ends in a NULL once it has a word. The words are never freed. */
struct tool_line {
    const char **words;
    size_t count;
};

void tool_add_all(struct tool_line *line, const char *const *words);
#define TOOL_ADD(line, ...) tool_add_all(line, (const char *const[]){__VA_ARGS__, NULL})

/* Whether it succeeded. With `output`, all that it prints goes to that file. Uses up the line. */
bool tool_run(struct tool_line line, const char *output);
