#include "runtime/libc/unset.h"

#include "runtime/access/exactness.h"

#include <limits.h>

enum { WIDEST_ALIGNMENT = _Alignof(max_align_t) };

static bool is_padding(const struct rebuilt_layout *layout, size_t offset)
{
    const uint8_t *bits = (const uint8_t *)(layout + 1);
    offset %= layout->size;
    return bits[offset / CHAR_BIT] >> offset % CHAR_BIT & 1;
}

/* The plugin's code sets a member's padding with the member. For other code there is only this to
 * go by: padding follows a member, and is shorter than the alignment that it brings about. That is
 * the alignment of another member, which takes as many bytes again. */
static bool may_be_padding(uintptr_t object, size_t size, size_t start, size_t end)
{
    size_t alignment = (size_t)2 << log2_of(end - start);
    return !exactness_of_padding() && start > 0 && alignment <= WIDEST_ALIGNMENT &&
           2 * alignment <= size && (end % alignment == 0 || (object + end) % alignment == 0);
}

void check_set(const char *call, const void *object, size_t size, size_t used,
               const struct argument_fact *layout)
{
    uintptr_t base = (uintptr_t)object;
    for (size_t at = 0; at < used && (at += access_first_unset(base + at, used - at)) < used;) {
        size_t end = at + access_unset_length(base + at, size - at);
        if (layout != NULL)
            while (at < end && is_padding(layout->layout, at))
                at++;
        else if (may_be_padding(base, size, at, end))
            at = end;
        if (at == end || at >= used)
            continue;
        if (layout != NULL && !fact_is_for_this_call(layout)) {
            layout = NULL;
            at = 0;
            continue;
        }
        access_report_unset(base + at, end - at, call);
        return;
    }
}
