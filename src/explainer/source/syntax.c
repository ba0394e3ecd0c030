#include "explainer/source/syntax.h"

/* In tokens: how far a statement may reach beyond its line. */
enum { STATEMENT_REACH = 200 };

static bool closes_header(const struct token *token)
{
    return token->partner < 0 && token_is(token + token->partner - 1, "if for while switch");
}

bool token_ends_operand(const struct token *token)
{
    if (token->class == TOKEN_MARK)
        return token_is(token, ") ] ++ --") && !closes_header(token);
    return token->class != TOKEN_EDGE && !token_is(token, "return else do case sizeof");
}

const struct token *token_start_of_postfix(const struct token *end)
{
    const struct token *token = end - 1;
    while (token_is(token, "]") || token_is(token - 1, ". ->"))
        token += token_is(token, "]") ? token->partner - 1 : -2;
    return token->partner < 0 ? token + token->partner : token;
}

bool token_ends_statement(const struct token *token)
{
    return token->class == TOKEN_EDGE || token_is(token, "; { } else do") || closes_header(token);
}

struct token_range tokens_of_statement(struct token_range all, int line)
{
    struct token_range range = {all.first, all.first};
    while (range.first < all.end && range.first->line < line)
        range.first++;
    for (range.end = range.first; range.end < all.end && range.end->line == line;)
        range.end++;
    if (range.first == range.end)
        return range;
    for (size_t i = 0; i < STATEMENT_REACH && !token_ends_statement(range.first - 1); i++)
        range.first--;
    for (size_t i = 0;
         i < STATEMENT_REACH && range.end < all.end && !token_ends_statement(range.end - 1); i++)
        range.end++;
    return range;
}

const struct token *tokens_find(struct token_range range, const char *choices)
{
    const struct token *token = range.first;
    while (token < range.end && !token_is(token, choices))
        token = token_skip(token);
    return token < range.end ? token : range.end;
}

struct token_range tokens_of_argument(const struct token *open, size_t index)
{
    const struct token *close = token_skip(open) - 1;
    const struct token *before = open;
    for (; index > 0 && before < close; index--)
        before = tokens_find((struct token_range){before + 1, close}, ",");
    if (before == close)
        return (struct token_range){close, close};
    return (struct token_range){before + 1,
                                tokens_find((struct token_range){before + 1, close}, ",")};
}

bool token_assigns(const struct token *token)
{
    return token_is(token, "= ++ -- += -= *= /= %= &= |= ^= <<= >>=");
}

static const struct token *end_of_statement(const struct token *token,
                                            int depth) // NOLINT(misc-no-recursion)
{
    enum { DEPTH_LIMIT = 64 };
    if (depth < DEPTH_LIMIT && token_is(token, "if for while switch") &&
        token_opens(token + 1, "(")) {
        const struct token *end = end_of_statement(token_skip(token + 1), depth + 1);
        return token_is(token, "if") && token_is(end, "else") ? end_of_statement(end + 1, depth + 1)
                                                              : end;
    }
    if (token_opens(token, "{"))
        return token_skip(token);
    if (depth < DEPTH_LIMIT && token_is(token, "do"))
        token = end_of_statement(token + 1, depth + 1);
    while (token->class != TOKEN_EDGE && token->partner >= 0 && !token_is(token, ";"))
        token = token_skip(token);
    return token + token_is(token, ";");
}

const struct token *token_end_of_statement(const struct token *token)
{
    return end_of_statement(token, 0);
}

const struct token *token_call_around(const struct token *token)
{
    for (token--; token->class != TOKEN_EDGE && !token_is(token, "( ; {"); token--)
        token += token->partner < 0 ? token->partner : 0;
    return token_is(token, "(") && token[-1].class == TOKEN_WORD ? token - 1 : NULL;
}
