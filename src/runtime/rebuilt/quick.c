/* The first thing that the plugin's code asks when a mark is in doubt. Nearly always the doubt is
 * only whether some bytes are set, and it is settled here, in the few registers that this saves.
 * See arch/preserving.h for what this file may not do. */
#include "protocol/rebuilt.h"
#include "runtime/access/unset.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/slow.h"
#include "runtime/shadow/marks.h"

#define APART static PRESERVES_REGISTERS NOINLINE

enum {
    /* Beyond this, saving every register is the smaller part of the work. */
    LONGEST_QUICK = 1024,
    /* Bytes that stay unset beside those in use, as padding does, slow each load of their word.
     * After this many such loads, a thread counts them as set. */
    LOADS_BESIDE_UNSET = 1 << 16,
};

static THREAD_LOCAL size_t loads_beside_unset;
/* A signal handler may end between a function and its caller, so the two have to agree on which. */
static THREAD_LOCAL size_t last_to_end;
static THREAD_LOCAL const struct rebuilt_local *missing_result;

INLINE struct range range_of(uintptr_t address, size_t size)
{
    return (struct range){address, address + size};
}

INLINE bool has_marks(struct range bytes)
{
    /* Under a limit on address space, a piece that is missing is mapped on its fault. */
    return range_length(bytes) - 1 < LONGEST_QUICK &&
           bytes.start < shadow.memory_end - LONGEST_QUICK &&
           !range_holds(shadow.bounds, bytes.start);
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

INLINE void count_as_set(struct range bytes)
{
    for (uint8_t *mark = shadow_of(bytes.start); shadow_owner(mark) < bytes.end; mark++)
        if (*mark != MARK_PLAIN)
            mark_update(mark, bytes_in_word(mark, bytes), 0);
}

INLINE void note_harmless_load(struct range bytes)
{
    if (++loads_beside_unset > LOADS_BESIDE_UNSET)
        count_as_set((struct range){align_down(bytes.start, SHADOW_WORD), bytes.end});
}

/* The commonest case by far: a store to the first unset bytes of a word. */
INLINE bool extend_set_bytes(uintptr_t address, size_t size, size_t padding)
{
    uint8_t *mark = shadow_of(address);
    size_t start = address % SHADOW_WORD;
    if (size > SHADOW_WORD - start || mark[0] != (start == 0 ? MARK_UNSET : start))
        return false;
    size_t room = mark_forbids(mark[1]) ? (size_t)mark[1] - MARK_END : SHADOW_WORD;
    if (room > SHADOW_WORD || start + size > room)
        return false;
    mark[0] = min_size(start + size + padding, room) % SHADOW_WORD;
    return true;
}

APART void store_anywhere(uintptr_t address, size_t size, size_t padding)
{
    if (!is_allowed(range_of(address, size))) {
        preserving_call(address, size, ACCESS_WRITE, 0, slow_access);
        return;
    }
    count_as_set(
        range_of(address, is_allowed(range_of(address, size + padding)) ? size + padding : size));
}

PRESERVES_REGISTERS void __heapguard_store(uintptr_t address, size_t size, size_t padding)
{
    if (UNLIKELY(!extend_set_bytes(address, size, padding)))
        store_anywhere(address, size, padding);
}

PRESERVES_REGISTERS void __heapguard_load(uintptr_t address, size_t size)
{
    if (is_allowed(range_of(address, size)))
        note_harmless_load(range_of(address, size));
    else
        preserving_call(address, size, ACCESS_READ, 0, slow_access);
}

/* Those of the word's bytes that no fill could hold, as all of a fill's have their top bit set. */
INLINE unsigned plainly_written(const uint8_t *mark)
{
    uint64_t top_bits_clear = ~load_word(shadow_owner(mark)) & 0x8080808080808080;
    return (unsigned)(top_bits_clear * 0x0002040810204081 >> 56);
}

INLINE void use(uintptr_t address, size_t size, enum purpose purpose, uintptr_t reader)
{
    struct range bytes = range_of(address, size);
    if (!is_allowed(bytes)) {
        preserving_call(address, size, ACCESS_READ, 0, slow_access);
        return;
    }
    uint8_t *mark = shadow_of(address);
    unsigned used = bytes_in_word(mark, bytes);
    bool is_half_set = size == SHADOW_WORD && used == ALL_BYTES && mark_doubts(*mark) == HIGH_HALF;
    if (!is_half_set &&
        (size > SHADOW_WORD - address % SHADOW_WORD || (used & ~mark_doubts(*mark)) != 0)) {
        note_harmless_load(bytes);
    } else if (!is_half_set && (used & plainly_written(mark)) != 0) {
        unset_distrust(reader);
        mark_update(mark, unset_whole_halves(used | (plainly_written(mark) & mark_doubts(*mark))),
                    0);
    } else {
        preserving_call(address, size, purpose, reader, slow_use);
    }
}

PRESERVES_REGISTERS void __heapguard_use(uintptr_t address, size_t size)
{
    use(address, size, PURPOSE_USE, CALLING_PC());
}

PRESERVES_REGISTERS void __heapguard_follow(uintptr_t address, size_t size)
{
    use(address, size, PURPOSE_FOLLOW, CALLING_PC());
}

INLINE bool is_all_set(struct range bytes)
{
    for (const uint8_t *mark = shadow_of(bytes.start); shadow_owner(mark) < bytes.end; mark++)
        if (*mark != MARK_PLAIN && (mark_doubts(*mark) & bytes_in_word(mark, bytes)) != 0)
            return false;
    return true;
}

APART void copy_anywhere(uintptr_t to, uintptr_t from, size_t size)
{
    if (!is_allowed(range_of(from, size)) || !is_allowed(range_of(to, size))) {
        preserving_call(to, from, size, 0, slow_copy);
        return;
    }
    if (is_all_set(range_of(from, size))) {
        count_as_set(range_of(to, size));
    } else {
        note_harmless_load(range_of(from, size));
        marks_copy(to, from, size);
    }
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

PRESERVES_REGISTERS void __heapguard_unset_scalar(const struct rebuilt_local *local,
                                                  size_t followed)
{
    preserving_call((uintptr_t)local, followed, 0, 0, slow_unset_scalar);
}

PRESERVES_REGISTERS void __heapguard_end(size_t function, const struct rebuilt_local *missing)
{
    last_to_end = function;
    atomic_signal_fence(memory_order_seq_cst);
    missing_result = missing;
}

PRESERVES_REGISTERS void __heapguard_take_result(size_t function)
{
    const struct rebuilt_local *missing = missing_result;
    atomic_signal_fence(memory_order_seq_cst);
    if (missing != NULL && last_to_end == function)
        preserving_call((uintptr_t)missing, 0, 0, 0, slow_missing_result);
}
