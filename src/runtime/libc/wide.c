/* Wide strings, and the other calls that fill a buffer with text of their own making. */
#include "runtime/libc/checks.h"

#include <stdarg.h>
#include <sys/socket.h>
#include <time.h>
#include <wchar.h>

REPLACE(size_t, wcsnlen, const wchar_t *string, size_t most)
{
    size_t room = room_at(string) / sizeof *string;
    size_t length = REAL(wcsnlen)(string, min_size(room, most));
    if (LIKELY(length < room || length == most))
        return length;
    check_read("wcsnlen", string, (room + 1) * sizeof *string);
    return REAL(wcsnlen)(string, most);
}

/* In bytes, with the terminator. */
static size_t check_wide_string(const char *call, const wchar_t *string)
{
    size_t size = (REAL(wcsnlen)(string, room_at(string) / sizeof *string) + 1) * sizeof *string;
    check_read(call, string, size);
    return size;
}

REPLACE(size_t, wcslen, const wchar_t *string)
{
    check_wide_string("wcslen", string);
    return REAL(wcslen)(string);
}

REPLACE(wchar_t *, wcscpy, wchar_t *to, const wchar_t *from)
{
    check_write("wcscpy", to, check_wide_string("wcscpy", from));
    return REAL(wcscpy)(to, from);
}

REPLACE(wchar_t *, wcscat, wchar_t *to, const wchar_t *from)
{
    size_t kept = check_wide_string("wcscat", to) / sizeof *to - 1;
    check_write("wcscat", to + kept, check_wide_string("wcscat", from));
    return REAL(wcscat)(to, from);
}

REPLACE(wchar_t *, wcsncpy, wchar_t *to, const wchar_t *from, size_t count)
{
    check_write("wcsncpy", to, count * sizeof *to);
    return REAL(wcsncpy)(to, from, count);
}

REPLACE(wchar_t *, wmemcpy, wchar_t *to, const wchar_t *from, size_t count)
{
    check_read("wmemcpy", from, count * sizeof *from);
    check_write("wmemcpy", to, count * sizeof *to);
    return REAL(wmemcpy)(to, from, count);
}

REPLACE(wchar_t *, wmemset, wchar_t *to, wchar_t character, size_t count)
{
    check_write("wmemset", to, count * sizeof *to);
    return REAL(wmemset)(to, character, count);
}

/* After a call that stored `length` characters, and a terminator if `most` allowed. */
static size_t check_filled(const char *call, void *to, size_t length, size_t most, size_t width)
{
    if (length != SIZE_MAX)
        check_write_of(call, to, min_size(length + 1, most) * width,
                       (struct payload){.terminated = width == 1 && length < most});
    return length;
}

REPLACE(size_t, mbstowcs, wchar_t *to, const char *from, size_t most)
{
    return check_filled("mbstowcs", to, REAL(mbstowcs)(to, from, most), most, sizeof *to);
}

REPLACE(size_t, strftime, char *to, size_t most, const char *format, const struct tm *time)
{
    size_t length = REAL(strftime)(to, most, format, time);
    return length > 0 ? check_filled("strftime", to, length, most, 1) : 0;
}

static char *check_made(const char *call, char *to, char *result)
{
    if (result != NULL && result == to)
        check_filled(call, to, plain_strlen(to), SIZE_MAX, 1);
    return result;
}

REPLACE(char *, inet_ntop, int family, const void *address, char *to, socklen_t most)
{
    return check_made("inet_ntop", to, REAL(inet_ntop)(family, address, to, most));
}

REPLACE(char *, realpath, const char *path, char *to)
{
    check_name("realpath", path);
    return check_made("realpath", to, REAL(realpath)(path, to));
}

REPLACE(int, vswprintf, wchar_t *to, size_t most, const wchar_t *format, va_list arguments)
{
    size_t length = (size_t)REAL(vswprintf)(to, most, format, arguments);
    return (int)check_filled("vswprintf", to, length, most, sizeof *to);
}

REPLACE(int, swprintf, wchar_t *to, size_t most, const wchar_t *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)REAL(vswprintf)(to, most, format, arguments);
    va_end(arguments);
    return (int)check_filled("swprintf", to, length, most, sizeof *to);
}
