/* Wide strings. Counts and lengths are in characters. */
#pragma once

#include "runtime/libc/checks.h"

#include <wchar.h>

/* The bytes of so many. */
INLINE size_t wide(size_t count)
{
    return bytes_of(count, sizeof(wchar_t));
}

/* As check_string. */
size_t check_wide_string(const char *call, const wchar_t *string, size_t most);

INLINE void check_wide_write(const char *call, wchar_t *to, size_t count,
                             const struct argument_fact *member)
{
    check_write_of(call, to, wide(count),
                   (struct payload){.member = member, .element_size = sizeof *to});
}
