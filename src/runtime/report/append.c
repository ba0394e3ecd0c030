#include "runtime/report/append.h"

#include "runtime/report/child.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* With O_NONBLOCK, a pipe that nobody reads fails to open, where it would hang. */
enum { APPENDING = O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, NEW_FILE_MODE = 0666 };

struct delivery {
    const char *path;
    int flags;
    const struct text *text;
};

/* Gives 0 or the error. */
static int deliver(void *argument)
{
    const struct delivery *delivery = argument;
    int descriptor = open(delivery->path, APPENDING | delivery->flags, NEW_FILE_MODE);
    if (descriptor < 0)
        return errno;
    int error = text_write(delivery->text, descriptor) ? 0 : errno;
    close(descriptor);
    return error;
}

int append_to(const char *path, int flags, const struct text *text)
{
    struct delivery delivery = {path, flags, text};
    int error = deliver(&delivery);
    return error == EMFILE && child_run(deliver, &delivery) ? 0 : error;
}
