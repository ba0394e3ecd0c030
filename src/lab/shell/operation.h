/* The shell's language: one operation a line, a letter and its arguments. */
#pragma once

#include "base/options.h"

#include <stdio.h>

enum verb {
    VERB_NONE = 0, /* a blank line or a comment */
    VERB_ALLOCATE = 'a',
    VERB_ZEROED = 'k',
    VERB_FREE = 'f',
    VERB_FREE_AT = 'l',
    VERB_RESIZE = 'r',
    VERB_POLICY = 'p',
    VERB_INIT = 'n',
    VERB_WRITE = 'w',
    VERB_CHECK = 'c',
    VERB_LIST_FREE = 'i',
    VERB_LIST_BUSY = 'o',
    VERB_LIST_ALL = 'M',
    VERB_DUMP = 'm',
    VERB_MAP = 'v',
    VERB_STATISTICS = 's',
    VERB_HELP = 'h',
    VERB_QUIT = 'q',
};

enum { OPERATION_ARGUMENTS = 3, POLICY_COUNT = FIT_WORST + 1 };

struct operation {
    enum verb verb;
    size_t count;
    size_t arguments[OPERATION_ARGUMENTS]; /* a policy is its enum fit_policy */
};

struct form {
    enum verb verb;
    size_t fewest, most; /* arguments */
    const char *usage, *help;
    const char *word; /* if not NULL, may be typed in place of the letter */
};

extern const char *const policy_names[POLICY_COUNT];

/* Whether a line has nothing but white space or a comment. */
bool operation_is_blank(const char *line);

/* On failure, `error` names the cause. */
bool operation_parse(const char *line, struct operation *operation, struct text *error);

/* The same for what follows a command, here or in a language like this one. */
bool operation_parse_arguments(const char *at, const struct form *form, struct operation *operation,
                               struct text *error);

void operation_print_help(FILE *stream);
