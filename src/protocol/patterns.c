#include "protocol/patterns.h"

#include <fnmatch.h>
#include <string.h>

static bool matches_an_ending(const char *pattern, const char *name)
{
    while (fnmatch(pattern, name, 0) != 0) {
        name = strchr(name, '/');
        if (name == NULL)
            return false;
        name++;
    }
    return true;
}

bool patterns_match(struct patterns patterns, enum kind kind, const char *name)
{
    if (name == NULL || name[0] == '\0')
        return false;
    const char *entries = patterns.entries;
    for (size_t at = 0; at < patterns.size; at += strlen(entries + at + 1) + 2)
        if (entries[at] == (char)kind && matches_an_ending(entries + at + 1, name))
            return true;
    return false;
}
