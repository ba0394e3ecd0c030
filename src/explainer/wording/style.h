/* Writes a report's lines: colour, wrapping, source lines and chains of calls. Text is always
 * written in colour, which is taken out afterwards if it is not wanted. */
#pragma once

#include "explainer/evidence/stacks.h"

#include <stdio.h>

enum ink { INK_PLAIN, INK_STRONG, INK_FAINT, INK_ERROR, INK_WARNING, INK_HINT };

/* These keep a report within 40 lines. */
enum { FAULT_CALLERS = 5, BLOCK_CALLERS = 2 };

void style_set(FILE *out, enum ink ink);
void style_add(FILE *out, enum ink ink, const char *string);
const char *style_without_color(const char *text);

/* How many columns it takes. */
size_t style_width(const char *text);

/* Breaks a page's first line between words, for a terminal of that width. 0 leaves it whole. */
const char *style_fit_headline(const char *page, size_t columns);

/* Ends the line that `string` goes on, breaking it at spaces and indenting what follows. */
void style_wrap(FILE *out, size_t column, size_t indent, const char *string);

/* A line of its own, indented. */
void style_note(FILE *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* "names.c:9 in copy_name" for the stack's lead.  */
const char *style_site(const struct stack *stack);

/* The lead's source line: alone, or marked between its neighbours. */
void style_excerpt(FILE *out, const struct stack *stack, bool with_neighbours);

/* Who called the lead, in at most `limit` lines. Repeats and system frames are folded. */
void style_callers(FILE *out, const struct stack *stack, size_t limit);
