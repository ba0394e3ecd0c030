#include "cli/cc/words.h"

#include "cli/complain.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>

enum { NESTED_FILES = 16 };

bool word_is_among(const char *word, const char *const *patterns)
{
    while (*patterns != NULL && fnmatch(*patterns, word, FNM_EXTMATCH) != 0)
        patterns++;
    return *patterns != NULL;
}

void words_add(struct words *words, const char *word)
{
    words->list = resized(words->list, words->count + 2, sizeof *words->list);
    words->list[words->count++] = (char *)word;
    words->list[words->count] = NULL;
}

void words_add_all(struct words *words, const char *const *more)
{
    for (; *more != NULL; more++)
        words_add(words, *more);
}

/* Splits in place as compilers do: at spaces, minding quotes and backslashes. */
static struct words split(char *text)
{
    struct words words = {0};
    for (char *from = text; *from != '\0';) {
        if (isspace((unsigned char)*from)) {
            from++;
            continue;
        }
        char *to = from;
        words_add(&words, to);
        for (char quote = 0; *from != '\0' && (quote || !isspace((unsigned char)*from)); from++) {
            if (*from == '\\' && from[1] != '\0')
                *to++ = *++from;
            else if (quote ? *from == quote : *from == '"' || *from == '\'')
                quote = quote ? '\0' : *from;
            else
                *to++ = *from;
        }
        from += *from != '\0';
        *to = '\0';
    }
    return words;
}

/* As for a compiler, an "@file" that cannot be read is a word. */
static void expand(struct words *all, char **words, int depth)
{
    for (; words != NULL && *words != NULL; words++) {
        FILE *file = **words == '@' && depth < NESTED_FILES ? fopen(*words + 1, "r") : NULL;
        if (file == NULL) {
            words_add(all, *words);
            continue;
        }
        char *text = NULL;
        size_t capacity = 0;
        struct words inner =
            getdelim(&text, &capacity, '\0', file) > 0 ? split(text) : (struct words){0};
        fclose(file);
        if (inner.count == 0)
            free(text);
        expand(all, inner.list, depth + 1);
        free(inner.list);
    }
}

struct words words_expand(char **arguments)
{
    struct words all = {0};
    expand(&all, arguments, 0);
    return all;
}
