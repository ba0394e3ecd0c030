#include "runtime/libc/landing.h"

#include "base/pages.h"

/* The kernel moves no more in one call. */
#define LARGEST_LANDING (2 * GIB)
/* One of this size is kept, as a loop of scanf("%s") wants it every time. */
#define USUAL_LANDING (256 * KIB)

static char *_Atomic spare;

char *landing_borrow(size_t size)
{
    char *buffer = size <= USUAL_LANDING ? atomic_exchange(&spare, NULL) : NULL;
    if (buffer != NULL || size > LARGEST_LANDING)
        return buffer;
    bool was_busy = thread_enter();
    buffer = pages_map(max_size(size, USUAL_LANDING));
    thread_leave(was_busy);
    return buffer;
}

void landing_give_back(char *buffer, size_t size)
{
    if (size <= USUAL_LANDING)
        buffer = atomic_exchange(&spare, buffer);
    bool was_busy = thread_enter();
    if (buffer != NULL)
        pages_unmap(buffer, max_size(size, USUAL_LANDING));
    thread_leave(was_busy);
}

struct landing landing_open(const char *call, void *target, size_t size, const struct note *member)
{
    bool fits = target == NULL || size > LARGEST_LANDING || reach_of(target, size, member) == size;
    char *buffer = LIKELY(fits) ? NULL : landing_borrow(size);
    return (struct landing){call, target, buffer != NULL ? buffer : target, size, member};
}

void landing_close(const struct landing *landing, ptrdiff_t arrived, bool terminated)
{
    bool diverted = landing_is_diverted(landing);
    size_t size = arrived > 0 ? min_size((size_t)arrived, landing->size) : 0;
    if (size > 0 && landing->target != NULL)
        check_write_of(landing->call, landing->target, size,
                       (struct payload){diverted ? landing->buffer : NULL, landing->member,
                                        .terminated = terminated && size == (size_t)arrived});
    if (diverted) {
        plain_memcpy(landing->target, landing->buffer, size);
        landing_give_back(landing->buffer, landing->size);
    }
}
