/* Carries unset bits from a caller to a function and back. A signal handler that comes between the
 * two can only make them count as set. */
#include "base/pages.h"
#include "base/thread.h"
#include "protocol/rebuilt.h"
#include "runtime/access/access.h"

/* Any more structs in one call count as set. */
enum { MOST_STRUCTS = 32 };

/* An argument stays where it was until the function has started, so its address is enough. */
static THREAD_LOCAL struct {
    uintptr_t function;
    uintptr_t sources[MOST_STRUCTS]; /* 0: all set */
} passed;

/* A result outlasts its frame, so its bits are kept. Few have any, so one thread at a time will do.
 */
static struct {
    void *_Atomic owner;
    uintptr_t function;
    size_t size, capacity;
    uint64_t *bits;
} returned;

static THREAD_LOCAL struct {
    uintptr_t function, origin;
} missing;

unsigned char __heapguard_results_missed;

static bool has_unset(uintptr_t address, size_t size)
{
    return size > access_plain_room(address) && access_first_unset(address, size) < size &&
           access_reach(address, size) == size;
}

void __heapguard_pass(uintptr_t function, size_t index, uintptr_t address, size_t size)
{
    uintptr_t source = has_unset(address, size) ? address : 0;
    if (index >= MOST_STRUCTS || (passed.function != function && source == 0))
        return;
    if (passed.function != function)
        for (size_t i = 0; i < MOST_STRUCTS; i++)
            passed.sources[i] = 0;
    passed.function = function;
    passed.sources[index] = source;
}

void __heapguard_accept(uintptr_t function, size_t index, uintptr_t address, size_t size)
{
    if (LIKELY(passed.function != function) || index >= MOST_STRUCTS || passed.sources[index] == 0)
        return;
    uintptr_t source = passed.sources[index];
    passed.sources[index] = 0;
    if (access_reach(address, size) == size && access_reach(source, size) == size)
        unset_copy(address, source, size);
}

static bool make_room(size_t size)
{
    if (size <= returned.capacity)
        return true;
    if (returned.bits != NULL)
        pages_unmap(returned.bits, returned.capacity);
    returned.bits = pages_map(align_up(size, page_size()));
    returned.capacity = returned.bits != NULL ? align_up(size, page_size()) : 0;
    return returned.bits != NULL;
}

static void drop_result(void)
{
    if (returned.owner == &this_thread)
        returned.owner = NULL;
}

void __heapguard_return_struct(uintptr_t function, uintptr_t address, size_t size)
{
    void *nobody = NULL;
    drop_result();
    if (!has_unset(address, size) || thread_enter())
        return;
    if (atomic_compare_exchange_strong(&returned.owner, &nobody, &this_thread)) {
        returned.function = function;
        returned.size = make_room(size) ? size : 0;
        for (size_t at = 0; at < returned.size; at += SHADOW_WORD)
            returned.bits[at / SHADOW_WORD] =
                unset_bits(address + at, 0, min_size(size - at, SHADOW_WORD) * CHAR_BIT, false);
    }
    thread_leave(false);
}

void __heapguard_take_struct(uintptr_t function, uintptr_t address, size_t size)
{
    if (LIKELY(returned.owner != &this_thread) || this_thread.busy)
        return;
    if (returned.function == function && returned.size == size &&
        access_reach(address, size) == size)
        for (size_t at = 0; at < size; at += SHADOW_WORD)
            unset_store(address + at, 0, returned.bits[at / SHADOW_WORD]);
    drop_result();
}

void __heapguard_tell_result(uintptr_t function, uintptr_t origin)
{
    bool is_missing = (intptr_t)origin > 0 && origin % 2 != 0;
    missing.function = function;
    atomic_signal_fence(memory_order_seq_cst);
    missing.origin = is_missing ? origin : 0;
    if (is_missing)
        __heapguard_results_missed = true;
}

uintptr_t __heapguard_missing_result(uintptr_t function)
{
    uintptr_t origin = missing.origin;
    atomic_signal_fence(memory_order_seq_cst);
    return missing.function == function ? origin : 0;
}
