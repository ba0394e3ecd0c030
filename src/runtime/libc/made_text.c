/* Calls that fill a buffer with text of their own making. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/times.h"

#include <limits.h>
#include <sys/socket.h>
#include <time.h>

enum { DATE_BYTES = 26 };

/* The text goes to `to`, and takes at most `size` bytes. The call reads the name `given`, unless
 * that is NULL. It returns `to`, or else NULL or a block that it has allocated. */
#define MAKE_STRING(name, size, given, values)                                                     \
    check_name(#name, given);                                                                      \
    char *made = LAND_TEXT(#name, size, REAL(name) values, result != NULL);                        \
    return made != NULL && to != NULL ? to : made

#define REPLACE_STRING_MAKER(name, size, given, parameters, values)                                \
    REPLACE(char *, name, UNPACK parameters)                                                       \
    {                                                                                              \
        MAKE_STRING(name, size, given, values);                                                    \
    }

/* The same, with the form that _FORTIFY_SOURCE turns it into. */
#define REPLACE_STRING_MAKERS(name, size, given, parameters, values)                               \
    REPLACE_STRING_MAKER(name, size, given, parameters, values)                                    \
    PROVIDE(char *, __##name##_chk, UNPACK parameters, size_t capacity)                            \
    {                                                                                              \
        check_capacity(#name, to, size, capacity);                                                 \
        MAKE_STRING(name, size, given, values);                                                    \
    }

REPLACE_STRING_MAKERS(getcwd, size, NULL, (char *to, size_t size), (to, size))
REPLACE_STRING_MAKERS(realpath, PATH_MAX, path, (const char *path, char *to), (path, to))
REPLACE_STRING_MAKER(inet_ntop, size, NULL,
                     (int family, const void *address, char *to, socklen_t size),
                     (family, address, to, size))
REPLACE_STRING_MAKER(ctime_r, DATE_BYTES, NULL, (const time_t *when, char *to), (when, to))
REPLACE_STRING_MAKER(asctime_r, DATE_BYTES, NULL, (const struct tm *when, char *to), (when, to))

/* Of glibc 2.42. */
PROVIDE(char *, __inet_ntop_chk, int family, const void *address, char *to, socklen_t size,
        size_t capacity)
{
    check_capacity("inet_ntop", to, size, capacity);
    MAKE_STRING(inet_ntop, size, NULL, (family, address, to, size));
}

/* Its result is 0 for an empty string too, which it then stores. */
REPLACE(size_t, strftime, char *to, size_t size, const char *format, const struct tm *when)
{
    check_text("strftime", format);
    check_date("strftime", format, when);
    return LAND("strftime", size, argument_member(to), REAL(strftime)(to, size, format, when),
                result + 1, true);
}

#define GET_HOST_NAME LAND_TEXT("gethostname", size, REAL(gethostname)(to, size), result == 0)

REPLACE(int, gethostname, char *to, size_t size)
{
    return GET_HOST_NAME;
}

PROVIDE(int, __gethostname_chk, char *to, size_t size, size_t capacity)
{
    check_capacity("gethostname", to, size, capacity);
    return GET_HOST_NAME;
}

/* It stores no terminator. */
#define READ_LINK                                                                                  \
    check_name("readlink", path);                                                                  \
    return LAND("readlink", size, argument_member(to), REAL(readlink)(path, to, size), result,     \
                false)

REPLACE(ssize_t, readlink, const char *path, char *to, size_t size)
{
    READ_LINK;
}

PROVIDE(ssize_t, __readlink_chk, const char *path, char *to, size_t size, size_t capacity)
{
    check_capacity("readlink", to, size, capacity);
    READ_LINK;
}
