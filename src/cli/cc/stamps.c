#include "cli/cc/stamps.h"

#include "cli/complain.h"
#include "cli/executable.h"
#include "protocol/stamp.h"

#include <stdlib.h>

static unsigned stamps_of(const char *path)
{
    struct text notes = executable_section(path, STAMP_SECTION);
    unsigned stamps = stamps_among(notes.bytes, notes.length);
    free(notes.bytes);
    return stamps;
}

/* A compiler signs its work, and an assembler does not. */
static bool was_compiled(const char *path)
{
    struct text signature = executable_section(path, ".comment");
    free(signature.bytes);
    return signature.length > 0;
}

const char *stamps_find_plain_object(const struct words *objects)
{
    for (size_t i = 0; i < objects->count; i++)
        if (stamps_of(objects->list[i]) == 0 && was_compiled(objects->list[i]))
            return objects->list[i];
    return NULL;
}

const char *stamps_explain_shortfall(const char *output, const struct words *objects)
{
    if ((stamps_of(output) & STAMP_REDUCED_CHECKS) == 0)
        return NULL;
    const char *plain = stamps_find_plain_object(objects);
    if (plain != NULL)
        return formatted(_("%s was not compiled with this heapguard's checks. To get all checks, "
                           "compile every file again, as with: heapguard build make -B"),
                         plain);
    return _(
        "Some of its code was compiled earlier, without heapguard's plugin. To get all checks, "
        "compile every file again, as with: heapguard build make -B");
}
