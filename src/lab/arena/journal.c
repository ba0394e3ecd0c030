#include "lab/arena/journal.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static char path[PATH_MAX];
static long launched_process;

void journal_start(void)
{
    const char *file = secure_getenv(VARIABLE_JOURNAL);
    const char *launched = secure_getenv(VARIABLE_LAUNCHED);
    if (file == NULL || launched == NULL)
        return;
    struct text text = TEXT_OVER(path);
    text_add(&text, file);
    launched_process = strtol(launched, NULL, 10);
}

/* At once, and opened each time: the program may end in any way, and may close any descriptor. */
void journal_add(struct event event)
{
    if (launched_process == 0 || launched_process != getpid())
        return;
    int saved_errno = errno;
    int file = (int)syscall(SYS_openat, AT_FDCWD, path, O_WRONLY | O_APPEND | O_CLOEXEC);
    text_write(&(struct text){(char *)&event, .length = sizeof event}, file);
    syscall(SYS_close, file);
    errno = saved_errno;
}
