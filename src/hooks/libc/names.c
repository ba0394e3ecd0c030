/* Calls that hand the kernel a file's name. It stops at a fence with EFAULT and no signal, so
 * without these the fence would hide the mistake. */
#include "hooks/libc/checks.h"

#include "base/pages.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>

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
REPLACE_NAME_READER(int, unlink, (), ())
REPLACE_NAME_READER(int, rmdir, (), ())
REPLACE_NAME_READER(int, mkdir, (, mode_t mode), (, mode))
REPLACE_NAME_READER(int, creat, (, mode_t mode), (, mode))

REPLACE(int, rename, const char *from, const char *to)
{
    check_name("rename", from);
    check_name("rename", to);
    return REAL(rename)(from, to);
}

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
