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

INLINE bool bounce_ends_string(const struct bounce_buffer *bounce, ptrdiff_t arrived)
{
    return bounce->buffer != NULL && (size_t)arrived - 1 < bounce->size &&
           bounce->buffer[arrived - 1] == '\0';
}

INLINE bool bounce_is_diverted(const struct bounce_buffer *bounce)
{
    return bounce->buffer != bounce->target;
}
