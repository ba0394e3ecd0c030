#include "base/options.h"

#include "base/option_table.h"

#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define SEPARATORS ",:"
#define SPACES " \t\r\n"

struct options options = OPTION_DEFAULTS;

/* Copies one setting, less its escapes and the spaces around it, and returns what follows. */
static const char *take_setting(const char *list, struct text *setting)
{
    size_t kept = 0;
    for (; *list != '\0' && strchr(SEPARATORS, *list) == NULL; list++) {
        bool escaped = list[0] == '\\' && list[1] != '\0';
        list += escaped;
        text_add_bytes(setting, list, 1);
        if (escaped || strchr(SPACES, *list) == NULL)
            kept = setting->length;
    }
    setting->bytes[kept] = '\0';
    return list;
}

bool options_parse(struct options *into, const char *list, struct text *error)
{
    /* So long that a setting which is cut short is refused for its length. */
    static char buffer[2 * PATH_MAX];
    while (*(list += strspn(list, SEPARATORS SPACES)) != '\0') {
        struct text setting = TEXT_OVER(buffer);
        list = take_setting(list, &setting);
        if (!option_apply(into, buffer, "", error))
            return false;
    }
    return true;
}

static void add_escaped_path(struct text *list, const char *path)
{
    for (; *path != '\0'; path++) {
        text_add(list, strchr(SEPARATORS SPACES "\\", *path) != NULL ? "\\" : "");
        text_add_bytes(list, path, 1);
    }
}

void options_write(const struct options *from, struct text *list)
{
    static const struct options defaults = OPTION_DEFAULTS;
    for (const struct option_row *row = option_table; row->name != NULL; row++) {
        const char *field = (const char *)from + row->offset;
        bool is_path = row->type == OPTION_PATH;
        bool given = row->given_offset != 0 && ((const char *)from)[row->given_offset];
        if (is_path ? field[0] == '\0'
                    : !given && option_number(from, row) == option_number(&defaults, row))
            continue;
        text_format(list, "%s%s=", list->length > 0 ? "," : "", row->name);
        if (is_path)
            add_escaped_path(list, field);
        else
            option_add_value(list, row, option_number(from, row));
    }
}

/* libc's getcwd may allocate. A path that would grow too long stays relative. */
static void anchor(char *path)
{
    static char folder[PATH_MAX];
    if (path[0] == '\0' || path[0] == '/' || syscall(SYS_getcwd, folder, sizeof folder) < 0)
        return;
    struct text whole = {folder, sizeof folder, strlen(folder), false};
    text_format(&whole, "/%s", path);
    if (!whole.truncated && folder[0] == '/')
        memcpy(path, folder, whole.length + 1);
}

void options_anchor_paths(void)
{
    for (const struct option_row *row = option_table; row->name != NULL; row++)
        if (row->type == OPTION_PATH)
            anchor((char *)&options + row->offset);
}

void options_load(void)
{
    static bool loaded;
    if (loaded || environ == NULL)
        return;
    loaded = true;
    /* Whoever starts a set-uid program must not choose the files that it writes. */
    const char *list = secure_getenv(VARIABLE_OPTIONS);
    if (list == NULL)
        return;
    char buffer[KIB];
    struct text error = TEXT_OVER(buffer);
    text_add(&error, "heapguard: in " VARIABLE_OPTIONS ", ");
    if (!options_parse(&options, list, &error)) {
        text_add(&error, "\n");
        text_write(&error, STDERR_FILENO);
        _exit(STATUS_BAD_USAGE);
    }
    options_anchor_paths();
}

bool options_want_color(bool on_terminal)
{
    if (options.color != COLOR_AUTO)
        return options.color == COLOR_ALWAYS;
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return on_terminal && (refusal == NULL || refusal[0] == '\0') &&
           (terminal == NULL || strcmp(terminal, "dumb") != 0);
}
