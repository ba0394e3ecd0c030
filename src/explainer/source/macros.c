#include "explainer/source/macros.h"

#include "explainer/source/source.h"

#include <stdlib.h>
#include <string.h>

static bool always(int first, int last, void *argument)
{
    (void)first, (void)last, (void)argument;
    return true;
}

/* A backslash carries a line on. */
static const char *end_of_line(const char *line)
{
    const char *end = line;
    while (*end != '\0' && *end != '\n')
        end += *end == '\\' ? 1 + strspn(end + 1, "\r\n") : 1;
    return end;
}

struct token_range macro_definition(struct scope *scope, const struct token *name)
{
    struct token_range definition = {name, name};
    size_t mentions = 0;
    const char *line = source_of(scope)->text;
    while (*(line += strspn(line, " \t\r\n")) != '\0') {
        const char *end = end_of_line(line);
        if (*line == '#' && memmem(line, (size_t)(end - line), name->start, name->length) != NULL) {
            struct token_range words =
                tokens_scan(line + 1, (size_t)(end - line - 1), always, NULL);
            bool is_about_name = token_equals(words.first + 1, name);
            mentions += is_about_name;
            if (is_about_name && token_is(words.first, "define") && line < name->start)
                definition = (struct token_range){words.first + 2, words.end};
            else
                tokens_free(words);
        }
        line = end;
    }
    return mentions == 1 ? definition : (struct token_range){name, name};
}

bool macro_number(struct scope *scope, const struct token *token, uint64_t *number)
{
    struct token_range range = token->class == TOKEN_WORD ? macro_definition(scope, token)
                                                          : (struct token_range){token, token + 1};
    if (range.end - range.first == 3 && range.first->partner == 2)
        range = (struct token_range){range.first + 1, range.end - 1};
    if (range.end - range.first != 1 || range.first->class != TOKEN_NUMBER)
        return false;
    char *suffix = NULL;
    *number = strtoull(range.first->start, &suffix, 0);
    return suffix + strspn(suffix, "uUlL") == range.first->start + range.first->length;
}

bool macro_mentions(struct scope *scope, const struct token *name, const struct token *word)
{
    struct token_range definition = name->class == TOKEN_WORD ? macro_definition(scope, name)
                                                              : (struct token_range){name, name};
    while (definition.first < definition.end && !token_equals(definition.first, word))
        definition.first++;
    return definition.first < definition.end;
}
