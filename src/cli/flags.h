/* The options as flags of a command. */
#pragma once

#include "base/compiler.h"

bool flag_is_help(const char *word);

/* Applies a flag such as "--leaks=off" to `options`, over HEAPGUARD_OPTIONS, or gives up. */
void flag_apply(const char *word);

/* Whether the word is `name`=VALUE. Gives up if it lacks the value. */
bool flag_take_value(const char *word, const char *name, const char *placeholder,
                     const char **value);

/* Gives up if the `output` that a flag names is the file `input`. Either may be NULL. */
void flag_refuse_overwrite(const char *flag, const char *output, const char *input);

/* What a command ends with after findings. */
int flags_findings_status(void);

/* Returns true for a flag that is the command's own. */
typedef bool flag_parser(const char *word);

/* Reads "COMMAND [FLAG]... [--] PROGRAM [ARG]..." and returns the words from PROGRAM on.
 * For --help it prints `usage`, which is translated, and the options, and exits. `take` may be
 * NULL. A command with other defaults sets them in `options` first. */
char **flags_before_program(char **argv, const char *usage, flag_parser *take);
