#include "lab/shell/script.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { MISTAKE_LIMIT = 20, MESSAGE_BYTES = 512 };

void script_open(struct script *script, const char *path)
{
    bool standard = path == NULL || strcmp(path, "-") == 0;
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        give_up(STATUS_BAD_USAGE, "%s: %s", path, strerror(errno));
    *script = (struct script){.name = standard ? "stdin" : path, .typed = isatty(descriptor)};
    lines_start(&script->lines, descriptor);
}

void script_close(struct script *script)
{
    if (script->lines.descriptor != STDIN_FILENO)
        close(script->lines.descriptor);
}

void script_remark(const struct script *script, const char *message)
{
    complain("%s:%zu: %s", script->name, max_size(script->lines.number, 1), message);
}

void script_refuse(struct script *script, const char *format, ...)
{
    char cause[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    script->mistakes++;
    script_remark(script, cause);
}

bool script_next_line(struct script *script)
{
    if (!script->typed && script->mistakes >= MISTAKE_LIMIT) {
        script_remark(script, _("too many bad lines; the rest is not read"));
        return false;
    }
    if (script->typed)
        fputs("? ", stderr);
    enum line_status status = lines_next(&script->lines);
    if (status != LINE_READ && status != LINE_END)
        script_refuse(script, "%s", _(lines_problem(status)));
    return status == LINE_READ;
}

bool script_next(struct script *script, struct operation *operation)
{
    while (script_next_line(script)) {
        char buffer[MESSAGE_BYTES];
        struct text error = TEXT_OVER(buffer);
        if (!operation_parse(script->lines.line, operation, &error))
            script_refuse(script, "%s", error.bytes);
        else if (operation->verb != VERB_NONE)
            return operation->verb != VERB_QUIT;
    }
    return false;
}
