#include "runtime/heap/shadow.h"

#include "base/pages.h"

#include <string.h>

/* shadow_allows reads a whole word from the last byte. */
enum { OVERREAD = sizeof(uint64_t) };

unsigned char shadow_of_nothing[GRANULE / 8 + OVERREAD];

static size_t shadow_bytes(const struct span *span)
{
    return align_up(span->bytes, GRANULE) / 8 + OVERREAD;
}

bool shadow_create(struct span *span)
{
    if (LIKELY(span->shadow != NULL))
        return true;
    unsigned char *bits = pages_map(shadow_bytes(span));
    unsigned char *none = NULL;
    if (bits == NULL)
        return false;
    if (!atomic_compare_exchange_strong(&span->shadow, &none, bits)) {
        pages_unmap(bits, shadow_bytes(span));
        return true;
    }
    for (size_t offset = 0; offset < span->bytes; offset += GRANULE)
        map_leaf_at(span->base + offset)->shadows[map_index(span->base + offset)] =
            bits + offset / 8;
    return true;
}

void shadow_destroy(struct span *span)
{
    if (span->shadow != NULL)
        pages_unmap(span->shadow, shadow_bytes(span));
}

static unsigned char *bits_of(const struct span *span, uintptr_t address)
{
    return span->shadow + (address - span->base) / 8;
}

/* Two threads may own the bytes of one word. */
static void set_part(const struct span *span, uintptr_t start, size_t count)
{
    unsigned char mask = (unsigned char)(((1U << count) - 1) << start % 8);
    if (__libc_single_threaded)
        *bits_of(span, start) |= mask;
    else
        __atomic_fetch_or(bits_of(span, start), mask, __ATOMIC_RELAXED);
}

static void fill(unsigned char *bits, unsigned char value, size_t count)
{
    if (count > sizeof(uint64_t))
        memset(bits, value, count);
    else
        for (size_t i = 0; i < count; i++)
            ((volatile unsigned char *)bits)[i] = value;
}

void shadow_set(const struct span *span, struct range bytes)
{
    uintptr_t first_word = min_size(align_up(bytes.start, 8), bytes.end);
    uintptr_t last_word = max_size(align_down(bytes.end, 8), first_word);
    if (bytes.start < first_word)
        set_part(span, bytes.start, first_word - bytes.start);
    fill(bits_of(span, first_word), UINT8_MAX, (last_word - first_word) / 8);
    if (last_word < bytes.end)
        set_part(span, last_word, bytes.end - last_word);
}

void shadow_clear(const struct span *span, struct range bytes)
{
    size_t words = (align_up(bytes.end, 8) - align_down(bytes.start, 8)) / 8;
    fill(bits_of(span, bytes.start), 0, words);
}

unsigned shadow_of_word(const struct span *span, uintptr_t word)
{
    return __atomic_load_n(bits_of(span, word), __ATOMIC_RELAXED);
}

void shadow_copy(uintptr_t to, uintptr_t from, size_t size)
{
    const struct span *source = span_at(from);
    struct span *target = span_at(to);
    if (source->shadow == NULL || (to | from) % 8 != 0 || !shadow_create(target))
        return;
    memcpy(bits_of(target, to), bits_of(source, from), size / 8);
    if (size % 8 != 0)
        *bits_of(target, to + size) =
            *bits_of(source, from + size) & (uint8_t)((1U << size % 8) - 1);
}
