/* The first thing that the plugin's code asks when a mark is in doubt. Nearly always the doubt is
 * only whether some bytes are set, and it is settled here, in the few registers that this saves.
 * See arch/preserving.h for what this file may not do. */
#include "protocol/rebuilt.h"
#include "runtime/rebuilt/addresses/slow.h"
#include "runtime/shadow/bits.h"

#define APART static PRESERVES_REGISTERS NOINLINE

/* Beyond this, saving every register is the smaller part of the work. */
enum { LONGEST_QUICK = 1024 };

INLINE struct range range_of(uintptr_t address, size_t size)
{
    return (struct range){address, address + size};
}

INLINE bool has_marks(struct range bytes)
{
    return range_length(bytes) - 1 < LONGEST_QUICK &&
           shadow_readable_end(bytes.start, bytes.end) == bytes.end;
}

INLINE bool is_allowed(struct range bytes)
{
    if (!has_marks(bytes))
        return false;
    for (const uint8_t *mark = shadow_of(bytes.start); shadow_owner(mark) < bytes.end; mark++)
        if (*mark != MARK_PLAIN &&
            mark_room(mark) < min_size(bytes.end - shadow_owner(mark), SHADOW_WORD))
            return false;
    return true;
}

/* False if that takes more than this file may do. */
INLINE bool count_as_set(struct range bytes)
{
    for (uint8_t *mark = shadow_of(bytes.start); shadow_owner(mark) < bytes.end; mark++)
        if (*mark != MARK_PLAIN &&
            !bits_try_to_set(mark, bits_of_bytes(bytes_in_word(mark, bytes))))
            return false;
    return true;
}

INLINE bool is_all_set(struct range bytes)
{
    for (const uint8_t *mark = shadow_of(bytes.start); shadow_owner(mark) < bytes.end; mark++)
        if (*mark != MARK_PLAIN &&
            (bits_in_doubt(mark) & bits_of_bytes(bytes_in_word(mark, bytes))) != 0)
            return false;
    return true;
}

/* The commonest case by far: a store to the first unset bytes of a word. */
INLINE bool extend_set_bytes(uintptr_t address, size_t size, size_t padding)
{
    uint8_t *mark = shadow_of(address);
    size_t start = address % SHADOW_WORD;
    if (size > SHADOW_WORD - start || mark[0] != (start == 0 ? MARK_UNSET : start))
        return false;
    size_t room = mark_forbids(mark[1]) ? mark_ending(mark[1]) : SHADOW_WORD;
    if (room > SHADOW_WORD || start + size > room)
        return false;
    mark[0] = min_size(start + size + padding, room) % SHADOW_WORD;
    return true;
}

APART void store_anywhere(uintptr_t address, size_t size, size_t padding)
{
    if (!is_allowed(range_of(address, size + padding)))
        padding = 0;
    if (!is_allowed(range_of(address, size)) || !count_as_set(range_of(address, size + padding)))
        preserving_call(address, size + padding, ACCESS_WRITE, 0, slow_access);
}

PRESERVES_REGISTERS void __heapguard_store(uintptr_t address, size_t size, size_t padding)
{
    if (UNLIKELY(!extend_set_bytes(address, size, padding)))
        store_anywhere(address, size, padding);
}

PRESERVES_REGISTERS void __heapguard_store_bits(uintptr_t address, size_t first, size_t count)
{
    size_t skipped = address % SHADOW_WORD * CHAR_BIT + first;
    if (skipped + count > WORD_BITS ||
        !is_allowed(range_of(address, align_up(first + count, CHAR_BIT) / CHAR_BIT)) ||
        !bits_try_to_set(shadow_of(address), UINT64_MAX >> (WORD_BITS - count) << skipped))
        preserving_call(address, first, count, 0, slow_store_bits);
}

PRESERVES_REGISTERS void __heapguard_pad(uintptr_t address, size_t size)
{
    if (is_allowed(range_of(address, size)) && !count_as_set(range_of(address, size)))
        preserving_call(address, size, ACCESS_WRITE, 0, slow_access);
}

PRESERVES_REGISTERS void __heapguard_load(uintptr_t address, size_t size)
{
    if (!is_allowed(range_of(address, size)))
        preserving_call(address, size, ACCESS_READ, 0, slow_access);
}

PRESERVES_REGISTERS void __heapguard_read(uintptr_t address, size_t size, size_t how)
{
    if (!is_allowed(range_of(address, size)) || !is_all_set(range_of(address, size)))
        preserving_call(address, size, how, 0, slow_read);
}

APART void copy_anywhere(uintptr_t to, uintptr_t from, size_t size)
{
    if (!is_allowed(range_of(from, size)) || !is_allowed(range_of(to, size)) ||
        !is_all_set(range_of(from, size)) || !count_as_set(range_of(to, size)))
        preserving_call(to, from, size, 0, slow_copy);
}

PRESERVES_REGISTERS void __heapguard_copy(uintptr_t to, uintptr_t from, size_t size)
{
    size_t end = from % SHADOW_WORD + size;
    bool all_set = end <= SHADOW_WORD &&
                   (*shadow_of(from) == MARK_PLAIN || (int8_t)*shadow_of(from) >= (int)end);
    if (UNLIKELY(!all_set || !extend_set_bytes(to, size, 0)))
        copy_anywhere(to, from, size);
}

PRESERVES_REGISTERS void __heapguard_bad_index(uintptr_t array, ptrdiff_t index, size_t count,
                                               const struct rebuilt_index *site)
{
    preserving_call(array, (uintptr_t)index, count, (uintptr_t)site, slow_bad_index);
}

PRESERVES_REGISTERS void __heapguard_use_unset(uintptr_t origin, size_t how,
                                               const struct rebuilt_local *holder)
{
    preserving_call(origin, how, (uintptr_t)holder, 0, slow_use_unset);
}

PRESERVES_REGISTERS void __heapguard_store_unset(uintptr_t address, size_t position, size_t bits,
                                                 uintptr_t origin)
{
    preserving_call(address, position, bits, origin, slow_store_unset);
}
