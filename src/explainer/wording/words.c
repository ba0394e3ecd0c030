#include "explainer/wording/words.h"

#include <inttypes.h>
#include <string.h>

enum { PATH_LIMIT = 200 };

const char *words_bytes(size_t count)
{
    return string_format(ngettext("%td byte", "%td bytes", count), (ptrdiff_t)count);
}

const char *words_address(uintptr_t address)
{
    return string_format("0x%" PRIxPTR, address);
}

const char *words_path(const char *path)
{
    path = relative_path(or_empty(path));
    size_t length = strlen(path);
    size_t skipped = length - min_size(length, PATH_LIMIT);
    return string_format("%s%s", skipped > 0 ? "..." : "",
                         string_escape(path + skipped, length - skipped));
}

const char *words_position(const struct location *location)
{
    if (location->line != 0)
        return string_format("%s:%" PRIu32, words_path(location->file), location->line);
    return string_format("%s%s0x%" PRIx64, name_shown(basename(or_empty(location->module))),
                         location->module != NULL ? "+" : "", location->offset);
}

const char *words_location(const struct location *location)
{
    if (location->title == NULL)
        return words_position(location);
    return string_format(_("%s in %s"), words_position(location), name_shown(location->title));
}
