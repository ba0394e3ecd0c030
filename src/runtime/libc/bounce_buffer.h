/* For calls that fill the program's buffer with however much there turns out to be.
 *
 * To offer more room than a buffer has is no overflow until that much arrives. But by then it may
 * have wrecked the stack, and the kernel stops at a fence without a signal. So such a call gets a
 * buffer of ours, and what arrived is checked before it is copied over. */
#pragma once

#include "runtime/libc/checks.h"

struct bounce_buffer {
    const char *call;
    char *target;
    char *buffer; /* where the call is to write: the target itself, if there is room */
    size_t size;
    const struct argument_fact *member;
};

/* Memory that is nobody else's, with anything in it; NULL if there is none. These keep errno. */
char *bounce_buffer_allocate(size_t size);
void bounce_buffer_free(char *buffer, size_t size);

struct bounce_buffer bounce_open(const char *call, void *target, size_t size,
                                 const struct argument_fact *member);

/* A negative count is as 0. `terminated` says that a string has arrived, with its end. */
void bounce_close(const struct bounce_buffer *bounce, ptrdiff_t arrived, bool terminated);

INLINE bool bounce_is_diverted(const struct bounce_buffer *bounce)
{
    return bounce->buffer != bounce->target;
}

/* The value of `real_call`, which stores at most `size` bytes through the variable `to`. Once it
 * has, `arrived` says how many, and may use its `result`. `to` is the program's again after it. */
#define LAND(call, size, member, real_call, arrived, terminated)                                   \
    __extension__({                                                                                \
        struct bounce_buffer bounce = bounce_open(call, to, size, member);                         \
        to = (void *)bounce.buffer;                                                                \
        __auto_type result = real_call;                                                            \
        bounce_close(&bounce, (ptrdiff_t)(arrived), terminated);                                   \
        to = (void *)bounce.target;                                                                \
        result;                                                                                    \
    })

#define LAND_BYTES(call, size, real_call, arrived) LAND(call, size, NULL, real_call, arrived, false)

/* For a string, which has to stay within a member too. */
#define LAND_TEXT(call, size, real_call, succeeded)                                                \
    LAND(call, size, argument_member(to), real_call,                                               \
         (succeeded) && to != NULL ? plain_strnlen(to, size) + 1 : 0, true)

/* Defines a call that fills in an `object` if it succeeds. One of the parameters is `to`, and
 * `succeeded` may use the call's `result`. */
#define REPLACE_FILLER(type, name, call, path, object, succeeded, parameters, values)              \
    REPLACE(type, name, UNPACK parameters)                                                         \
    {                                                                                              \
        check_name(call, path);                                                                    \
        return LAND_BYTES(call, sizeof(object), REAL(name) values,                                 \
                          (succeeded) ? sizeof(object) : 0);                                       \
    }
