#include "cli/grade/arguments.h"

#include "cli/complain.h"

#include <stdlib.h>
#include <string.h>

/* Its length. With the no-break space of pasted text, and a line that is continued. */
static size_t blank_at(const char *at)
{
    if (strncmp(at, "\xC2\xA0", 2) == 0 || strncmp(at, "\\\n", 2) == 0)
        return 2;
    return *at != '\0' && strchr(" \t\n\v\f", *at) != NULL;
}

static bool escapes(const char *at, char quote)
{
    return at[0] == '\\' && at[1] != '\0' &&
           (quote == '\0' || (quote == '"' && strchr("\"\\$`", at[1]) != NULL));
}

/* Returns what follows the word, or NULL. */
static char *take_word(char *from)
{
    char *to = from;
    char quote = '\0';
    for (; *from != '\0' && (quote != '\0' || blank_at(from) == 0 || *from == '\\'); from++) {
        if (quote != '\'' && strncmp(from, "\\\n", 2) == 0)
            from++;
        else if (escapes(from, quote))
            *to++ = *++from;
        else if (*from == quote)
            quote = '\0';
        else if (quote == '\0' && (*from == '"' || *from == '\''))
            quote = *from;
        else
            *to++ = *from;
    }
    from += blank_at(from);
    *to = '\0';
    return quote == '\0' ? from : NULL;
}

char **arguments_split(char *text)
{
    char **words = allocated((strlen(text) / 2 + 2) * sizeof *words);
    for (size_t count = 0; text != NULL;) {
        while (blank_at(text) > 0)
            text += blank_at(text);
        if (*text == '\0')
            return words;
        words[count++] = text;
        text = take_word(text);
    }
    free(words);
    return NULL;
}
