#include "cli/report/markup.h"

#include "cli/complain.h"

#include <stdarg.h>
#include <stdlib.h>

void markup(FILE *to, const char *before, const char *after, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0)
        give_up(STATUS_CANNOT_RUN, _("out of memory"));
    va_end(arguments);
    fputs(before, to);
    for (const char *each = text; *each != '\0'; each++)
        if (*each == '<' || *each == '>' || *each == '&' || *each == '"')
            fprintf(to, "&#%d;", *each);
        else
            putc_unlocked(*each, to);
    fputs(after, to);
    free(text);
}
