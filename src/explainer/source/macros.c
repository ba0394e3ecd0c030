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

struct span macro_definition(struct scope *scope, const struct token *name)
{
    struct span definition = {name, name};
    size_t mentions = 0;
    const char *line = source_of(scope)->text;
    while (*(line += strspn(line, " \t\r\n")) != '\0') {
        const char *end = end_of_line(line);
        if (*line == '#' && memmem(line, (size_t)(end - line), name->start, name->length) != NULL) {
            struct span words = tokens_scan(line + 1, (size_t)(end - line - 1), always, NULL);
            bool is_about_name = token_equals(words.first + 1, name);
            mentions += is_about_name;
            if (is_about_name && token_is(words.first, "define") && line < name->start)
                definition = (struct span){words.first + 2, words.end};
            else
                tokens_free(words);
        }
        line = end;
    }
    return mentions == 1 ? definition : (struct span){name, name};
}

bool macro_number(struct scope *scope, const struct token *token, uint64_t *number)
{
    struct span span = token->class == TOKEN_WORD ? macro_definition(scope, token)
                                                  : (struct span){token, token + 1};
    if (span.end - span.first == 3 && span.first->partner == 2)
        span = (struct span){span.first + 1, span.end - 1};
    if (span.end - span.first != 1 || span.first->class != TOKEN_NUMBER)
        return false;
    char *suffix = NULL;
    *number = strtoull(span.first->start, &suffix, 0);
    return suffix + strspn(suffix, "uUlL") == span.first->start + span.first->length;
}
