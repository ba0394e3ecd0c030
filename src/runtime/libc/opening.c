/* The calls with optional arguments that give the program a descriptor. */
#include "runtime/libc/checks.h"

#include "runtime/leaks/descriptors.h"

#include <fcntl.h>
#include <stdarg.h>

INLINE int opened(const char *call, int descriptor)
{
    descriptors_note(descriptor, NULL, call, &CALLER());
    return descriptor;
}

/* There is a mode only if the call may create the file. */
static mode_t mode_of(int flags, va_list arguments)
{
    return flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
}

REPLACE(int, open, const char *path, int flags, ...)
{
    check_name("open", path);
    return opened("open",
                  REAL(open)(path, flags, WITH_ARGUMENTS(flags, mode_of(flags, arguments))));
}

REPLACE(int, openat, int folder, const char *path, int flags, ...)
{
    check_name("openat", path);
    mode_t mode = WITH_ARGUMENTS(flags, mode_of(flags, arguments));
    return opened("openat", REAL(openat)(folder, path, flags, mode));
}

REPLACE(int, __open_2, const char *path, int flags)
{
    check_name("open", path);
    return opened("open", REAL(__open_2)(path, flags));
}

REPLACE(int, __openat_2, int folder, const char *path, int flags)
{
    check_name("openat", path);
    return opened("openat", REAL(__openat_2)(folder, path, flags));
}

/* Whatever its argument is, it has at most one, and that is a word. */
REPLACE(int, fcntl, int descriptor, int command, ...)
{
    int result =
        REAL(fcntl)(descriptor, command, WITH_ARGUMENTS(command, va_arg(arguments, void *)));
    return command == F_DUPFD || command == F_DUPFD_CLOEXEC ? opened("fcntl", result) : result;
}

ALSO_NAMED(open, open64)
ALSO_NAMED(openat, openat64)
ALSO_NAMED(__open_2, __open64_2)
ALSO_NAMED(__openat_2, __openat64_2)
ALSO_NAMED(fcntl, fcntl64)
