/* Splits C source into tokens. It expands no macro and accepts any bytes at all. */
#pragma once

#include "base/compiler.h"

enum token_class { TOKEN_EDGE, TOKEN_WORD, TOKEN_NUMBER, TOKEN_LITERAL, TOKEN_MARK };

struct token {
    enum token_class class;
    const char *start;
    size_t length;
    int line, column;
    int partner; /* for a bracket, how far away its match is; 0 if it has none */
};

/* The tokens from `first` up to, and not including, `end`. */
struct token_range {
    const struct token *first, *end;
};

/* This many TOKEN_EDGEs lie on each side of a file's tokens, so neighbours can always be read. */
enum { TOKEN_MARGIN = 4 };

/* Whether the compiler made code from any of the lines from `first` to `last`. */
typedef bool code_test(int first, int last, void *argument);

/* Leaves out comments, directives, and each branch of an #if that has no code. The tokens point
 * into `text`. With no memory to be had, the program ends. */
struct token_range tokens_scan(const char *text, size_t size, code_test *has_code, void *argument);
void tokens_free(struct token_range all);

/* `choices` is one spelling, or several with spaces between. */
bool token_is(const struct token *token, const char *choices);
bool token_equals(const struct token *a, const struct token *b);

/* The token after this one, or after its match if it opens a bracket. */
INLINE const struct token *token_skip(const struct token *token)
{
    return token + (token->partner > 0 ? token->partner : 0) + 1;
}

INLINE bool token_opens(const struct token *token, const char *bracket)
{
    return token->partner > 0 && token_is(token, bracket);
}

/* For a walk forward from `start`: whether `token` has yet to leave the brackets around that. */
INLINE bool token_is_in_reach_of(const struct token *token, const struct token *start)
{
    return token->class != TOKEN_EDGE && token + token->partner > start;
}
