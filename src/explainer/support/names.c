#include "explainer/support/names.h"

#include "explainer/support/strings.h"

#include <ctype.h>
#include <string.h>

enum { NAME_LIMIT = 80 };

const char *name_shown(const char *name)
{
    size_t length = strlen(or_empty(name));
    const char *shown = string_escape(name, min_size(length, NAME_LIMIT));
    return length > NAME_LIMIT ? string_format("%s...", shown) : shown;
}

bool name_has_letter(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

bool name_is_in(const char *name, const char *text)
{
    if (name == NULL || text == NULL || name[0] == '\0')
        return false;
    for (const char *at = text; (at = strstr(at, name)) != NULL; at++)
        if ((at == text || !name_has_letter(at[-1])) && !name_has_letter(at[strlen(name)]))
            return true;
    return false;
}
