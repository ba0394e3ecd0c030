/* Any bytes as a C file: the tokens stay inside it, in order, and their brackets pair up. */
/* The explainer is a program of its own, and so not among what fuzzers are linked with. */
#include "explainer/source/syntax.c" // NOLINT(bugprone-suspicious-include)
#include "explainer/source/tokens.c" // NOLINT(bugprone-suspicious-include)

#include <assert.h>

static bool some_have_code(int first, int last, void *unused)
{
    (void)unused;
    assert(first <= last);
    return (first + last) % 2 == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *text = (const char *)data;
    struct token_range all = tokens_scan(text, size, some_have_code, NULL);
    const char *passed = text;
    for (const struct token *token = all.first; token < all.end; token++) {
        assert(token->start >= passed && token->length > 0);
        passed = token->start + token->length;
        assert(passed <= text + size);
        const struct token *partner = token + token->partner;
        assert(partner >= all.first && partner < all.end && partner->partner == -token->partner);
        const struct token *start = token_start_of_postfix(token);
        assert(start < token && start >= all.first - TOKEN_MARGIN / 2);
        assert(token_end_of_statement(token) >= token && token_end_of_statement(token) <= all.end);
        const struct token *call = token_call_around(token);
        assert(call == NULL || (call >= all.first && call < token));
        assert(tokens_of_argument(token, 1).end <= all.end);
        if (token->line != token[-1].line) {
            struct token_range statement = tokens_of_statement(all, token->line);
            assert(all.first <= statement.first && statement.first <= token);
            assert(token < statement.end && statement.end <= all.end);
            assert(tokens_find(statement, ";") <= statement.end);
        }
    }
    tokens_free(all);
    return 0;
}
