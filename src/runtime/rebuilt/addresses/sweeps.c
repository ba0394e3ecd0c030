/* What the plugin's code asks before a counted loop, in place of a check on each pass. */
#include "protocol/rebuilt.h"
#include "runtime/shadow/bits.h"

/* False if not all of the bytes have marks. */
static bool find_bytes(uintptr_t start, size_t repeats, ptrdiff_t stride, size_t size,
                       struct range *bytes)
{
    if (repeats > UINT32_MAX)
        return false;
    uintptr_t last = start + repeats * (size_t)stride;
    *bytes = stride < 0 ? (struct range){last, start + size} : (struct range){start, last + size};
    return bytes->start < bytes->end && marks_covered(*bytes).end == bytes->end;
}

size_t __heapguard_sweep(size_t is_clear, uintptr_t start, size_t repeats, ptrdiff_t stride,
                         size_t size)
{
    struct range bytes;
    return is_clear && find_bytes(start, repeats, stride, size, &bytes) &&
           marks_first_doubt(bytes) == bytes.end;
}

size_t __heapguard_sweep_fill(size_t is_clear, uintptr_t start, size_t repeats, ptrdiff_t stride,
                              size_t size)
{
    struct range bytes;
    if (!is_clear || !find_bytes(start, repeats, stride, size, &bytes) ||
        marks_first_forbidden(bytes) != bytes.end)
        return false;
    bits_set_range(bytes);
    return true;
}
