/* Calls whose memory the kernel reads or writes. It stops at a fence with EFAULT and no signal, so
 * without these the fence would hide the mistake. */
#include "hooks/libc/checks.h"

#include "base/pages.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static void check_name(const char *call, const char *name)
{
    if (room_at(name) != ROOM_UNLIMITED)
        check_string(call, name, SIZE_MAX);
}

/* `parameters` are those after the name, each after its comma. */
#define REPLACE_NAME_READER(type, name, parameters, values)                                        \
    REPLACE(type, name, const char *path UNPACK parameters)                                        \
    {                                                                                              \
        check_name(#name, path);                                                                   \
        return REAL(name)(path UNPACK values);                                                     \
    }

REPLACE_NAME_READER(FILE *, fopen, (, const char *mode), (, mode))
REPLACE_NAME_READER(FILE *, fopen64, (, const char *mode), (, mode))
REPLACE_NAME_READER(FILE *, popen, (, const char *mode), (, mode))
REPLACE_NAME_READER(void *, opendir, (), ())
REPLACE_NAME_READER(int, chdir, (), ())
REPLACE_NAME_READER(int, system, (), ())

#define REPLACE_OPEN(name)                                                                         \
    REPLACE(int, name, const char *path, int flags, ...)                                           \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, flags);                                                                \
        bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;                        \
        mode_t mode = creates ? va_arg(arguments, mode_t) : 0;                                     \
        va_end(arguments);                                                                         \
        check_name("open", path);                                                                  \
        return REAL(name)(path, flags, mode);                                                      \
    }

REPLACE_OPEN(open)
REPLACE_OPEN(open64)

/* A list of strings that ends in NULL. */
static void check_list(const char *call, char *const *list)
{
    size_t room = room_at(list);
    size_t count = 0;
    if (room == ROOM_UNLIMITED && !pages_readable((uintptr_t)list))
        return;
    for (; count < room / sizeof *list; count++) {
        if (list[count] == NULL)
            return;
        check_name(call, list[count]);
    }
    check_read(call, list, (count + 1) * sizeof *list);
}

#define REPLACE_EXEC(name, parameters, values)                                                     \
    REPLACE(int, name, const char *path, char *const *list UNPACK parameters)                      \
    {                                                                                              \
        check_name(#name, path);                                                                   \
        check_list(#name, list);                                                                   \
        return REAL(name)(path, list UNPACK values);                                               \
    }

REPLACE_EXEC(execv, (), ())
REPLACE_EXEC(execvp, (), ())
REPLACE_EXEC(execve, (, char *const *environment), (, environment))

/* After a call that stores one object, unless it failed for another reason. */
static int check_result(const char *call, int result, void *object, size_t size)
{
    if (result >= 0 || errno == EFAULT)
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
