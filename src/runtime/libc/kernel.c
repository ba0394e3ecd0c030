/* Calls that have the kernel read or fill an object. It stops at a fence with EFAULT and no signal,
 * so without these the fence would hide the mistake. Most are judged afterwards, and only if they
 * succeeded or met a bad address. */
#include "runtime/libc/checks.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool reached_memory(ssize_t result)
{
    return result >= 0 || errno == EFAULT;
}

static int check_result(const char *call, int result, void *object, size_t size)
{
    if (reached_memory(result))
        check_write(call, object, size);
    return result;
}

#define REPLACE_STAT(name, call)                                                                   \
    REPLACE(int, name, const char *path, void *status)                                             \
    {                                                                                              \
        check_name(call, path);                                                                    \
        return check_result(call, REAL(name)(path, status), status, sizeof(struct stat));          \
    }

#define REPLACE_FSTAT(name)                                                                        \
    REPLACE(int, name, int descriptor, void *status)                                               \
    {                                                                                              \
        return check_result("fstat", REAL(name)(descriptor, status), status, sizeof(struct stat)); \
    }

REPLACE_STAT(stat, "stat")
REPLACE_STAT(stat64, "stat")
REPLACE_STAT(lstat, "lstat")
REPLACE_STAT(lstat64, "lstat")
REPLACE_FSTAT(fstat)
REPLACE_FSTAT(fstat64)

REPLACE(int, pipe, int *ends)
{
    return check_result("pipe", REAL(pipe)(ends), ends, 2 * sizeof *ends);
}

REPLACE(int, pipe2, int *ends, int flags)
{
    return check_result("pipe2", REAL(pipe2)(ends, flags), ends, 2 * sizeof *ends);
}

REPLACE(int, socketpair, int domain, int type, int protocol, int *ends)
{
    int result = REAL(socketpair)(domain, type, protocol, ends);
    return check_result("socketpair", result, ends, 2 * sizeof *ends);
}

REPLACE(int, poll, struct pollfd *entries, nfds_t count, int timeout)
{
    int ready = REAL(poll)(entries, count, timeout);
    return check_result("poll", ready, entries, count * sizeof *entries);
}

/* The size leaves out the message's type, which comes first. */
REPLACE(int, msgsnd, int queue, const void *message, size_t size, int flags)
{
    int result = REAL(msgsnd)(queue, message, size, flags);
    if (reached_memory(result))
        check_read("msgsnd", message, sizeof(long) + size);
    return result;
}

REPLACE(ssize_t, msgrcv, int queue, void *message, size_t size, long type, int flags)
{
    ssize_t arrived = REAL(msgrcv)(queue, message, size, type, flags);
    if (reached_memory(arrived))
        check_write_of("msgrcv", message, sizeof(long) + (arrived < 0 ? size : (size_t)arrived),
                       (struct payload){.offered = arrived < 0});
    return arrived;
}

REPLACE(pid_t, wait, int *status)
{
    return check_result("wait", REAL(wait)(status), status, sizeof *status);
}

REPLACE(pid_t, waitpid, pid_t which, int *status, int flags)
{
    pid_t child = REAL(waitpid)(which, status, flags);
    return child != 0 ? check_result("waitpid", child, status, sizeof *status) : 0;
}

REPLACE(ssize_t, getrandom, void *bytes, size_t size, unsigned flags)
{
    check_write("getrandom", bytes, size);
    return REAL(getrandom)(bytes, size, flags);
}

/* Where the name might not fit, a first call into memory of libc's finds its length. */
REPLACE(char *, getcwd, char *name, size_t size)
{
    if (size > room_at(name)) {
        bool was_busy = thread_enter();
        char *whole = REAL(getcwd)(NULL, 0);
        size_t needed = whole != NULL ? plain_strlen(whole) + 1 : SIZE_MAX;
        free(whole);
        thread_leave(was_busy);
        if (needed <= size)
            check_write_of("getcwd", name, needed, (struct payload){.terminated = true});
    }
    return REAL(getcwd)(name, size);
}
