#include "runtime/libc/bounce_buffer.h"

#include "base/pages.h"

/* The kernel moves no more in one call. */
#define LARGEST_BOUNCE (2 * GIB)
/* One of this size is kept, as a loop of scanf("%s") wants it every time. */
#define USUAL_BOUNCE (256 * KIB)

static char *_Atomic spare;

char *bounce_buffer_allocate(size_t size)
{
    char *buffer = size <= USUAL_BOUNCE ? atomic_exchange(&spare, NULL) : NULL;
    if (buffer != NULL || size > LARGEST_BOUNCE)
        return buffer;
    bool was_busy = thread_enter();
    buffer = pages_map(max_size(size, USUAL_BOUNCE));
    thread_leave(was_busy);
    return buffer;
}

void bounce_buffer_free(char *buffer, size_t size)
{
    if (size <= USUAL_BOUNCE)
        buffer = atomic_exchange(&spare, buffer);
    bool was_busy = thread_enter();
    if (buffer != NULL)
        pages_unmap(buffer, max_size(size, USUAL_BOUNCE));
    thread_leave(was_busy);
}

struct bounce_buffer bounce_open(const char *call, void *target, size_t size,
                                 const struct argument_fact *member)
{
    bool fits = target == NULL || size > LARGEST_BOUNCE || reach_of(target, size, member) == size;
    char *buffer = LIKELY(fits) ? NULL : bounce_buffer_allocate(size);
    return (struct bounce_buffer){call, target, buffer != NULL ? buffer : target, size, member};
}

void bounce_close(const struct bounce_buffer *bounce, ptrdiff_t arrived, bool terminated)
{
    bool diverted = bounce_is_diverted(bounce);
    size_t size = arrived > 0 ? min_size((size_t)arrived, bounce->size) : 0;
    if (size > 0 && bounce->target != NULL)
        check_write_of(bounce->call, bounce->target, size,
                       (struct payload){diverted ? bounce->buffer : NULL, bounce->member,
                                        .terminated = terminated && size == (size_t)arrived});
    if (diverted) {
        plain_memcpy(bounce->target, bounce->buffer, size);
        bounce_buffer_free(bounce->buffer, bounce->size);
    }
}
