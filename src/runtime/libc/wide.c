#include "runtime/libc/wide.h"

#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/extents.h"

#include <stdarg.h>

REPLACE(size_t, wcsnlen, const wchar_t *string, size_t most)
{
    return check_wide_string("wcsnlen", string, most);
}

size_t check_wide_string(const char *call, const wchar_t *string, size_t most)
{
    (void)argument_member(string);
    most = min_size(most, PTRDIFF_MAX / sizeof *string);
    size_t length = REAL(wcsnlen)(string, min_size(room_at(string) / sizeof *string, most));
    size_t size = wide(min_size(length + 1, most));
    size_t reach = reach_of(string, size, NULL);
    if (reach == size) {
        if (marks_count())
            check_marked_string(call, (const char *)string, size, NULL);
        return length;
    }
    check_read(call, string, wide(reach / sizeof *string + 1));
    return REAL(wcsnlen)(string, most);
}

static int print_wide(const char *call, wchar_t *to, size_t most, int flag, size_t capacity,
                      const wchar_t *format, va_list arguments);

REPLACE(int, __vswprintf_chk, wchar_t *to, size_t most, int flag, size_t capacity,
        const wchar_t *format, va_list arguments)
{
    return print_wide("vswprintf", to, most, flag, capacity, format, arguments);
}

REPLACE(int, vswprintf, wchar_t *to, size_t most, const wchar_t *format, va_list arguments)
{
    return print_wide("vswprintf", to, most, 0, SIZE_MAX, format, arguments);
}

REPLACE(int, __swprintf_chk, wchar_t *to, size_t most, int flag, size_t capacity,
        const wchar_t *format, ...)
{
    return WITH_ARGUMENTS(format,
                          print_wide("swprintf", to, most, flag, capacity, format, arguments));
}

REPLACE(int, swprintf, wchar_t *to, size_t most, const wchar_t *format, ...)
{
    return WITH_ARGUMENTS(format, print_wide("swprintf", to, most, 0, SIZE_MAX, format, arguments));
}

static int print_wide(const char *call, wchar_t *to, size_t most, int flag, size_t capacity,
                      const wchar_t *format, va_list arguments)
{
    check_wide_string(call, format, SIZE_MAX);
    check_capacity(call, to, wide(most), wide(capacity));
    struct bounce_buffer bounce = bounce_open(call, to, wide(most), argument_member(to));
    int length = REAL(__vswprintf_chk)((void *)bounce.buffer, most, flag, most, format, arguments);
    bounce_close(&bounce, (ptrdiff_t)wide(converted(length, most)), false);
    return length;
}
