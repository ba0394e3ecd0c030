#include "runtime/report/words.h"

#include "runtime/report/symbols.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { NAME_LIMIT = 80, PATH_LIMIT = 200, ESCAPED_BYTES = sizeof "\\xff" - 1, NAMES_AT_ONCE = 8 };

void words_add_name(struct text *text, const char *name)
{
    size_t length = strlen(name);
    text_add_escaped(text, name, min_size(length, NAME_LIMIT));
    if (length > NAME_LIMIT)
        text_add(text, "...");
}

const char *words_name(string_id name)
{
    static char buffers[NAMES_AT_ONCE][NAME_LIMIT * ESCAPED_BYTES + sizeof "..."];
    static size_t turn;
    turn = (turn + 1) % NAMES_AT_ONCE;
    struct text text = TEXT_OVER(buffers[turn]);
    words_add_name(&text, string_of(name));
    return text.bytes;
}

void words_add_path(struct text *text, const char *path)
{
    /* libc's getcwd may allocate. The kernel's counts the NUL. */
    char folder[PATH_MAX];
    long bytes = syscall(SYS_getcwd, folder, sizeof folder);
    if (bytes > 1 && strncmp(path, folder, (size_t)bytes - 1) == 0 && path[bytes - 1] == '/')
        path += bytes;
    size_t length = strlen(path);
    size_t skipped = length - min_size(length, PATH_LIMIT);
    if (skipped > 0)
        text_add(text, "...");
    text_add_escaped(text, path + skipped, length - skipped);
}

void words_add_position(struct text *text, const struct place *place)
{
    if (place->line != 0) {
        words_add_path(text, string_of(place->file));
        text_format(text, ":%" PRIu32, place->line);
        return;
    }
    words_add_name(text, basename(string_of(place->module)));
    text_format(text, "%s0x%" PRIx64, place->module != 0 ? "+" : "", place->offset);
}

void words_add_place(struct text *text, const struct place *place)
{
    words_add_position(text, place);
    if (place->function != 0)
        text_format(text, " in %s", words_name(place->function));
}

bool words_is_in_name(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

bool words_include(const char *text, const char *word)
{
    for (const char *at = text; word[0] != '\0' && (at = strstr(at, word)) != NULL; at++)
        if ((at == text || !words_is_in_name(at[-1])) && !words_is_in_name(at[strlen(word)]))
            return true;
    return false;
}
