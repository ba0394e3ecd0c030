#include "explainer/support/strings.h"

#include "explainer/support/allocate.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* Takes over `string`, which came from malloc. */
static const char *adopt(char *string)
{
    static void *kept;
    const char *known = *(const char **)granted(tsearch(granted(string), &kept, compare));
    if (known != string)
        free(string);
    return known;
}

const char *string_keep_bytes(const char *bytes, size_t count)
{
    return bytes != NULL && count > 0 && bytes[0] != '\0' ? adopt(strndup(bytes, count)) : NULL;
}

const char *string_keep(const char *string)
{
    return string_keep_bytes(string, strlen(or_empty(string)));
}

const char *string_format(const char *format, ...)
{
    char *string = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    return adopt(length >= 0 ? string : NULL);
}

const char *string_escape(const char *bytes, size_t count)
{
    size_t capacity = count * strlen("\\xff") + 1;
    struct text escaped = text_over(allocate(capacity, 1), capacity);
    text_add_escaped(&escaped, bytes, count);
    return adopt(escaped.bytes);
}

FILE *draft_open(struct draft *draft)
{
    draft->out = granted(open_memstream(&draft->bytes, &draft->length));
    return draft->out;
}

const char *draft_close(struct draft *draft)
{
    return adopt(fclose(draft->out) == 0 ? draft->bytes : NULL);
}

bool sentence_add(FILE *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (ftell(out) > 0)
        fputc(' ', out);
    vfprintf(out, format, arguments);
    va_end(arguments);
    return true;
}
