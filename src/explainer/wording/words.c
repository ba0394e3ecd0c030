#include "explainer/wording/words.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

enum { PATH_LIMIT = 200 };

const char *words_bytes(size_t count)
{
    return string_format("%td byte%s", (ptrdiff_t)count, count == 1 ? "" : "s");
}

const char *words_path(const char *path)
{
    char folder[PATH_MAX];
    size_t inside = getcwd(folder, sizeof folder) != NULL ? strlen(folder) : 0;
    path = or_empty(path);
    if (inside > 0 && strncmp(path, folder, inside) == 0 && path[inside] == '/')
        path += inside + 1;
    size_t length = strlen(path);
    size_t skipped = length - min_size(length, PATH_LIMIT);
    return string_format("%s%s", skipped > 0 ? "..." : "",
                         string_escape(path + skipped, length - skipped));
}

const char *words_position(const struct place *place)
{
    if (place->line != 0)
        return string_format("%s:%" PRIu32, words_path(place->file), place->line);
    return string_format("%s%s0x%" PRIx64, name_shown(basename(or_empty(place->module))),
                         place->module != NULL ? "+" : "", place->offset);
}

const char *words_place(const struct place *place)
{
    if (place->title == NULL)
        return words_position(place);
    return string_format("%s in %s", words_position(place), name_shown(place->title));
}
