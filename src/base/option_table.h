/* The one table of options, for the code that parses, prints and explains them. */
#pragma once

#include "base/option_values.h"
#include "base/text.h"

enum option_type {
    OPTION_CHOICE, /* the field holds the index of a word of `values` */
    OPTION_SWITCH, /* the same, and the name alone means "on" */
    OPTION_NUMBER,
    OPTION_SIZE, /* a number that may end in K, M or G */
    OPTION_PATH,
};

struct option_row {
    const char *name;
    enum option_type type;
    const char *values; /* words between bars, or a placeholder */
    const char *help;
    size_t offset, bytes; /* of its field in struct options */
    /* Of numbers and sizes. A range that reaches below zero leaves zero out. */
    int64_t least, most;
    size_t given_offset; /* of a bool that says that it was named, or 0 */
};

/* Ends in a row with no name. */
extern HIDDEN const struct option_row option_table[];

#define OPTION_DEFAULTS                                                                            \
    {                                                                                              \
        .exit_code = EXIT_CODE_UNSET, .quarantine = QUARANTINE_DEFAULT, .frames = FRAMES_DEFAULT   \
    }

/* The field of any row but a path's. */
int64_t option_number(const struct options *from, const struct option_row *row);

/* Adds such a number as a user would write it: a word, 12 or 4M. */
void option_add_value(struct text *text, const struct option_row *row, int64_t number);

/* Applies one "name" or "name=value", with no escapes. `prefix` goes before names in `error`. */
bool option_apply(struct options *into, const char *setting, const char *prefix,
                  struct text *error);
