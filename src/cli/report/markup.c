#include "cli/report/markup.h"

#include <stdio.h>
#include <string.h>

void markup_bytes(const char *bytes, size_t count)
{
    for (const char *each = bytes; each < bytes + count; each++)
        if (*each == '<' || *each == '>' || *each == '&' || *each == '"')
            printf("&#%d;", *each);
        else
            putchar_unlocked(*each);
}

void markup(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    markup_bytes(text, strlen(text));
    fputs(after, stdout);
}
