/* For calls that use every byte of an object: none may be unset, but for a struct's padding. */
#pragma once

#include "runtime/libc/checks.h"

/* Of an object of `size` bytes, the first `used` matter. Only if marks_count. */
void check_set(const char *call, const void *object, size_t size, size_t used,
               const struct argument_fact *layout);

/* That the call may read the object, and that it is set. */
INLINE void check_used(const char *call, const void *object, size_t size)
{
    const struct argument_fact *layout = argument_layout(object);
    if (check_read(call, object, size) && marks_count())
        check_set(call, object, size, size, layout);
}

/* The same for one number or pointer. It says whether all was well. */
INLINE bool check_value(const char *call, const void *value, size_t size)
{
    return check_read(call, value, size) &&
           (this_thread.busy || access_check_value((uintptr_t)value, size, call));
}

#define CHECK_MEMBER(call, object, member)                                                         \
    check_value(call, &(object)->member, sizeof((object)->member))

/* For several of one type. It stops at the first finding. */
#define CHECK_NUMBERS(call, first, ...)                                                            \
    check_values(call, (const void *const[]){first, __VA_ARGS__, NULL}, sizeof *(first))

INLINE void check_values(const char *call, const void *const *values, size_t size)
{
    while (*values != NULL && check_value(call, *values, size))
        values++;
}
