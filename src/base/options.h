/* The options: one table gives their parsing, defaults and help. Nothing here allocates. */
#pragma once

#include "base/option_values.h"
#include "base/text.h"

/* Holds the defaults until options_load. */
extern HIDDEN struct options options;

/* Applies HEAPGUARD_OPTIONS, once. A bad setting ends the process with STATUS_BAD_USAGE.
 * Before libc has set `environ` it does nothing, and may be called again. */
void options_load(void);

/* Applies a list such as "leaks=off,stats", where a backslash makes the next byte ordinary.
 * On failure, `error` names the cause. Not thread-safe. */
bool options_parse(struct options *into, const char *list, struct text *error);

/* The reverse: a list that turns the defaults into `from`. */
void options_write(const struct options *from, struct text *list);

/* Makes the paths of `options` absolute. */
void options_anchor_paths(void);

/* Whether to colour output, given whether it goes to a terminal. */
bool options_want_color(bool on_terminal);
