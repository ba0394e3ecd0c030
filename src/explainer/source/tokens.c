#include "explainer/source/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { NESTING_LIMIT = 256 };

struct scanner {
    const char *at, *end, *line_start;
    int line;
    struct token *tokens;
    size_t count, capacity;
    struct {
        size_t count;
        int line;
    } branches[NESTING_LIMIT];
    size_t depth;
    code_test *has_code;
    void *argument;
};

bool token_is(const struct token *token, const char *choices)
{
    for (size_t length; *choices != '\0'; choices += length + (choices[length] == ' ')) {
        length = strcspn(choices, " ");
        if (length == token->length && memcmp(choices, token->start, length) == 0)
            return true;
    }
    return false;
}

bool token_equals(const struct token *a, const struct token *b)
{
    return a->length == b->length && memcmp(a->start, b->start, a->length) == 0;
}

static bool sees(const struct scanner *scanner, const char *text)
{
    return (size_t)(scanner->end - scanner->at) >= strlen(text) &&
           memcmp(scanner->at, text, strlen(text)) == 0;
}

static void advance(struct scanner *scanner, size_t count)
{
    for (; count > 0 && scanner->at < scanner->end; count--)
        if (*scanner->at++ == '\n') {
            scanner->line++;
            scanner->line_start = scanner->at;
        }
}

/* Up to `stop` or the end of the line; a backslash protects what follows it. */
static void advance_in_line(struct scanner *scanner, char stop)
{
    while (scanner->at < scanner->end && *scanner->at != stop && *scanner->at != '\n')
        advance(scanner, sees(scanner, "\\\r\n") ? 3 : sees(scanner, "\\") ? 2 : 1);
}

/* Returns whether a line ended, other than inside a comment or after a backslash. */
static bool skip_blanks(struct scanner *scanner)
{
    bool new_line = false;
    while (scanner->at < scanner->end) {
        if (sees(scanner, "/*")) {
            const char *close =
                memmem(scanner->at + 2, (size_t)(scanner->end - scanner->at - 2), "*/", 2);
            advance(scanner, close != NULL ? (size_t)(close + 2 - scanner->at) : SIZE_MAX);
        } else if (sees(scanner, "//")) {
            advance_in_line(scanner, '\n');
        } else if (sees(scanner, "\\")) {
            advance(scanner, sees(scanner, "\\\r\n") ? 3 : 2);
        } else if (isspace((unsigned char)*scanner->at)) {
            new_line |= *scanner->at == '\n';
            advance(scanner, 1);
        } else {
            break;
        }
    }
    return new_line;
}

static bool is_letter(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || !isascii((unsigned char)byte);
}

static struct token read_token(struct scanner *scanner)
{
    static const char pairs[] = "-> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= ::";
    char first = *scanner->at;
    struct token token = {
        TOKEN_MARK, scanner->at, 2, scanner->line, (int)(scanner->at - scanner->line_start) + 1, 0};
    advance(scanner, 1);
    if (is_letter(first)) {
        token.class = isdigit((unsigned char)first) ? TOKEN_NUMBER : TOKEN_WORD;
        while (scanner->at < scanner->end &&
               (is_letter(*scanner->at) || (token.class == TOKEN_NUMBER && *scanner->at == '.')))
            advance(scanner, 1);
    } else if (first == '"' || first == '\'') {
        token.class = TOKEN_LITERAL;
        advance_in_line(scanner, first);
        advance(scanner, !sees(scanner, "\n"));
    } else if (scanner->at < scanner->end && token_is(&token, pairs)) {
        advance(scanner, 1);
    }
    token.length = (size_t)(scanner->at - token.start);
    return token;
}

static void push(struct scanner *scanner, struct token token)
{
    if (scanner->count == scanner->capacity) {
        scanner->capacity = 2 * scanner->capacity + KIB;
        scanner->tokens = reallocarray(scanner->tokens, scanner->capacity, sizeof token);
        if (scanner->tokens == NULL)
            exit(EXIT_FAILURE);
    }
    scanner->tokens[scanner->count++] = token;
}

static void push_margin(struct scanner *scanner)
{
    for (size_t i = 0; i < TOKEN_MARGIN; i++)
        push(scanner, (struct token){.class = TOKEN_EDGE, .start = ""});
}

static void obey_directive(struct scanner *scanner, const struct token *name)
{
    if (token_is(name, "else elif endif") && scanner->depth > 0 &&
        --scanner->depth < NESTING_LIMIT &&
        !scanner->has_code(scanner->branches[scanner->depth].line, name->line, scanner->argument))
        scanner->count = scanner->branches[scanner->depth].count;
    if (token_is(name, "if ifdef ifndef else elif") && scanner->depth++ < NESTING_LIMIT) {
        scanner->branches[scanner->depth - 1].count = scanner->count;
        scanner->branches[scanner->depth - 1].line = name->line;
    }
}

static void match_brackets(struct token *tokens, size_t count)
{
    struct token *open[NESTING_LIMIT];
    size_t depth = 0;
    for (struct token *token = tokens; token < tokens + count; token++) {
        if (token_is(token, "( [ {") && depth++ < NESTING_LIMIT)
            open[depth - 1] = token;
        if (token_is(token, ") ] }") && depth > 0 && --depth < NESTING_LIMIT) {
            open[depth]->partner = (int)(token - open[depth]);
            token->partner = -open[depth]->partner;
        }
    }
}

struct token_range tokens_scan(const char *text, size_t size, code_test *has_code, void *argument)
{
    struct scanner scanner = {text, text + size,          text,
                              1,    .has_code = has_code, .argument = argument};
    size_t directive_tokens = 0;
    push_margin(&scanner);
    for (;;) {
        if (skip_blanks(&scanner))
            directive_tokens = 0;
        if (scanner.at == scanner.end)
            break;
        struct token token = read_token(&scanner);
        if (directive_tokens == 0 && !token_is(&token, "#"))
            push(&scanner, token);
        else if (directive_tokens++ == 1)
            obey_directive(&scanner, &token);
    }
    push_margin(&scanner);
    match_brackets(scanner.tokens, scanner.count);
    return (struct token_range){scanner.tokens + TOKEN_MARGIN,
                                scanner.tokens + scanner.count - TOKEN_MARGIN};
}

void tokens_free(struct token_range all)
{
    free((void *)(all.first - TOKEN_MARGIN));
}
