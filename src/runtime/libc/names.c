/* Calls that hand the kernel a file's name. It stops at a fence with EFAULT and no signal, so
 * without these the fence would hide the mistake. */
#include "runtime/libc/checks.h"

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
