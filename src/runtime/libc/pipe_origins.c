#include "runtime/libc/pipe_origins.h"

#include "base/options.h"
#include "base/thread.h"

#include <errno.h>
#include <sys/stat.h>

enum { REMEMBERED = 256 };

static struct origin {
    ino_t inode;
    stack_id stack;
} origins[REMEMBERED];
static _Atomic size_t count;

void pipe_origins_note(int descriptor, const struct caller *caller)
{
    if (options.timeout == 0 || thread_enter())
        return;
    int saved_errno = errno;
    struct stat file;
    if (fstat(descriptor, &file) == 0 && S_ISFIFO(file.st_mode))
        origins[count++ % REMEMBERED] = (struct origin){file.st_ino, trace_capture(caller)};
    errno = saved_errno;
    thread_leave(false);
}

stack_id pipe_origins_find(ino_t inode)
{
    for (size_t i = 0; i < min_size(count, REMEMBERED); i++)
        if (origins[i].inode == inode)
            return origins[i].stack;
    return STACK_NONE;
}

bool pipe_origins_exist(void)
{
    return count > 0;
}
