/* Catches a file or a directory that is closed twice, before libc trips over its remains. */
#include "base/thread.h"
#include "runtime/alloc/fast_path.h"
#include "runtime/endings/exit.h"
#include "runtime/libc/real.h"
#include "runtime/report/report.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>

/* If it was, that has been reported, and the call is to fail. */
static bool was_closed(const char *name, const struct caller *caller, void *handle)
{
    struct block_facts block;
    bool was_busy = thread_enter();
    bool closed = !was_busy && allocator->find((uintptr_t)handle, &block) && block.freed &&
                  block.address == (uintptr_t)handle;
    thread_leave(was_busy);
    if (closed) {
        alloc_free(name, caller, handle);
        errno = EBADF;
    }
    return closed;
}

/* Many tools close stderr as they exit, before the last checks. Any earlier, a copy could keep a
 * pipe's reader waiting for an end that it has a right to. */
REPLACE(int, fclose, FILE *stream)
{
    if (stream == stderr && exit_is_running(&CALLER()))
        report_keep_stderr();
    return was_closed("fclose", &CALLER(), stream) ? EOF : REAL(fclose)(stream);
}

REPLACE(int, pclose, FILE *stream)
{
    return was_closed("pclose", &CALLER(), stream) ? -1 : REAL(pclose)(stream);
}

REPLACE(int, closedir, DIR *directory)
{
    return was_closed("closedir", &CALLER(), directory) ? -1 : REAL(closedir)(directory);
}
