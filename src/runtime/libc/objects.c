/* Calls that fill in an object of a known size, if they succeed. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/unset.h"

#include "base/waiting.h"

#include <limits.h>
#include <poll.h>
#include <sys/stat.h>

#define REPLACE_STAT(name, call, path, parameters, values)                                         \
    REPLACE_FILLER(int, name, call, path, struct stat, result == 0, parameters, values)

#define REPLACE_STATS(bits)                                                                        \
    REPLACE_STAT(stat##bits, "stat", path, (const char *path, void *to), (path, to))               \
    REPLACE_STAT(lstat##bits, "lstat", path, (const char *path, void *to), (path, to))             \
    REPLACE_STAT(fstat##bits, "fstat", NULL, (int descriptor, void *to), (descriptor, to))

#define REPLACE_WAITER(name, which, parameters, values)                                            \
    REPLACE(pid_t, name, UNPACK parameters)                                                        \
    {                                                                                              \
        waiting_begin(which, to);                                                                  \
        pid_t child =                                                                              \
            LAND_BYTES(#name, sizeof *to, REAL(name) values, result > 0 ? sizeof *to : 0);         \
        waiting_end();                                                                             \
        return child;                                                                              \
    }

REPLACE_STATS()
REPLACE_STATS(64)
REPLACE_WAITER(wait, -1, (int *to), (to))
REPLACE_WAITER(waitpid, which, (pid_t which, int *to, int flags), (which, to, flags))
REPLACE_WAITER(wait3, -1, (int *to, int flags, void *usage), (to, flags, usage))
REPLACE_WAITER(wait4, which, (pid_t which, int *to, int flags, void *usage),
               (which, to, flags, usage))

/* The kernel reads every entry before it waits, unless there are absurdly many. */
static void check_entries(const struct pollfd *entries, nfds_t count)
{
    if (count > INT_MAX)
        return;
    size_t size = count * sizeof *entries;
    bool shows_unset = marks_count() && reach_of(entries, size, NULL) == size;
    for (nfds_t i = 0; i < count && shows_unset; i++)
        if (!CHECK_MEMBER("poll", &entries[i], fd) ||
            (entries[i].fd >= 0 && !CHECK_MEMBER("poll", &entries[i], events)))
            break;
    check_write("poll", entries, size);
}

REPLACE(int, poll, struct pollfd *entries, nfds_t count, int timeout)
{
    check_entries(entries, count);
    return REAL(poll)(entries, count, timeout);
}

REPLACE(int, __poll_chk, struct pollfd *entries, nfds_t count, int timeout, size_t capacity)
{
    check_entries(entries, count);
    return REAL(__poll_chk)(entries, count, timeout, capacity);
}
