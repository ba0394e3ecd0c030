/* The source file that a scope lies in. */
#pragma once

#include "explainer/debug/scope.h"
#include "explainer/source/syntax.h"

enum { SOURCE_LIMIT = 16 * 1024 * 1024 };

enum source_state { SOURCE_MISSING, SOURCE_READ, SOURCE_NEWER };

struct source {
    enum source_state state;
    char *text;
    size_t size;
    struct token_range tokens;
};

/* NULL unless it is a regular file within the limit. */
const struct source *source_of(struct scope *scope);

/* The statement on the scope's line. Without the source as it was compiled, `first` is NULL. */
struct token_range source_statement(struct scope *scope);

/* The start of a line, without its ending; NULL if it is blank or does not exist. */
const char *source_line(const struct source *source, int line);

/* The tokens as they were typed, but on one line. */
const char *source_quote(struct token_range range);

/* The same of one token, which may be NULL. */
const char *source_word(const struct token *token);
