/* For heapguard faults. */
#pragma once

#include "base/text.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { JSON_FORMAT = 1 };

INLINE void json_add_string(struct text *text, const char *name, const char *string)
{
    char buffer[16 * KIB];
    struct text inert = TEXT_OVER(buffer);
    text_add_escaped(&inert, string, strlen(string));
    json_t *value = json_string(buffer);
    char *quoted = json_dumps(value, JSON_ENCODE_ANY);
    text_format(text, "\"%s\": %s", name, quoted);
    free(quoted);
    json_decref(value);
}
