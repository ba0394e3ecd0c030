#include "runtime/races/checks.h"

#include "protocol/races.h"
#include "runtime/heap/block.h"
#include "runtime/heap/room.h"
#include "runtime/races/lock_sets.h"
#include "runtime/races/race.h"
#include "runtime/races/sampling.h"

#include <errno.h>
#include <string.h>

/* Of a longer access, only so much at the start is checked. */
#define LONGEST_CHECKED (2 * KIB)

INLINE bool is_checked(void)
{
    return atomic_load_explicit(&clocks_order_accesses, memory_order_relaxed) &&
           own_thread != NULL && own_thread->origin.number < 1U << HISTORY_THREAD_BITS &&
           !__libc_single_threaded;
}

static void check(struct racing_access access, struct caller caller)
{
    bool was_busy = thread_enter();
    struct block block = block_at(access.bytes.start);
    struct word_access now = {
        .in_heap = block.span != NULL,
        .is_new = sampling_site_is_new(),
        .is_last = access.activity == ACTIVITY_FREES,
        .access = {.time = clocks_now(ORDER_OF_ACCESSES),
                   .stamp = block.span != NULL ? block_record(block)->number : thread_stamp,
                   .thread = own_thread->origin.number & ((1U << HISTORY_THREAD_BITS) - 1),
                   .writes = access.activity != ACTIVITY_READS},
    };
    uintptr_t end = access.bytes.start + min_size(range_length(access.bytes), LONGEST_CHECKED);
    for (uintptr_t at = access.bytes.start; at < end; at = now.word + HISTORY_WORD) {
        now.word = align_down(at, HISTORY_WORD);
        now.access.bytes =
            (uint8_t)((1U << min_size(end - now.word, HISTORY_WORD)) - (1U << (at - now.word)));
        if (race_history_has(&now))
            continue;
        if (now.access.stack == STACK_NONE) {
            now.access.stack = trace_capture(&caller) & ((1U << STACK_ID_BITS) - 1);
            now.access.locks = lock_sets_name() & ((1U << HISTORY_LOCKS_BITS) - 1);
        }
        struct past_access earlier;
        if (UNLIKELY(race_history_add(&now, &earlier))) {
            int saved_errno = errno;
            race_consider(&access, &now, &earlier);
            errno = saved_errno;
        }
    }
    thread_leave(was_busy);
}

static struct racing_access access_to(uintptr_t address, size_t size, enum activity activity)
{
    return (struct racing_access){{address, address + size}, .activity = activity};
}

void __heapguard_race_load(uintptr_t address, size_t size)
{
    if (!this_thread.busy && is_checked())
        check(access_to(address, size, ACTIVITY_READS), CALLER());
}

void __heapguard_race_store(uintptr_t address, size_t size)
{
    if (!this_thread.busy && is_checked())
        check(access_to(address, size, ACTIVITY_WRITES), CALLER());
}

void checks_look_behind(const struct finding *finding)
{
    const struct access *access = &finding->access;
    if ((finding->kind == KIND_USE_AFTER_SCOPE || finding->kind == KIND_USE_AFTER_RETURN) &&
        finding->owners.user.number != finding->owners.owner.number && is_checked())
        check(access_to(access->address, access->size,
                        access->type == ACCESS_WRITE ? ACTIVITY_WRITES : ACTIVITY_READS),
              CALLER());
}

/* With its terminator. A racing thread may have overwritten that, so it stays within the block, or
 * else the page. */
static size_t size_of_string(uintptr_t string, size_t most)
{
    enum { SMALLEST_PAGE = 4096 };
    most = min_size(min_size(most, heap_room(string)), SMALLEST_PAGE - string % SMALLEST_PAGE);
    size_t size = 0;
    while (size < most && ((const volatile char *)string)[size++] != '\0')
        continue;
    return size;
}

static struct racing_access access_by_role(uintptr_t address, size_t size, enum race_role role)
{
    switch (role) {
    case RACE_READS:
        return access_to(address, size, ACTIVITY_READS);
    case RACE_WRITES:
        return access_to(address, size, ACTIVITY_WRITES);
    case RACE_READS_STRING:
        return access_to(address, size_of_string(address, size), ACTIVITY_READS);
    case RACE_WRITES_STRING:
        return access_to(address, size_of_string(address, size), ACTIVITY_WRITES);
    case RACE_APPENDS:
        size = size_of_string(address, size);
        return size > 0 && ((const char *)address)[size - 1] == '\0'
                   ? access_to(address + size - 1, 1, ACTIVITY_WRITES)
                   : (struct racing_access){0};
    case RACE_FREES:
        size = heap_room(address);
        return access_to(address, size != ROOM_UNLIMITED ? size : 0, ACTIVITY_FREES);
    case RACE_KEEPS_STATE:
        return (struct racing_access){{address * HISTORY_WORD, address * HISTORY_WORD + 1},
                                      ACTIVITY_WRITES,
                                      .is_hidden_state = true};
    }
    return (struct racing_access){0};
}

void __heapguard_race_argument(uintptr_t address, size_t size, size_t role, const char *function)
{
    if (this_thread.busy || !is_checked() || address == 0)
        return;
    struct racing_access access = access_by_role(address, size, (enum race_role)role);
    access.call = function;
    if (range_length(access.bytes) > 0)
        check(access, CALLER());
}

/* A program may use an atomic object whole and by halves, as std::shared_ptr does its counts. */
static uintptr_t key_of_atomic(uintptr_t object)
{
    enum { WIDEST_ATOMIC = 16 };
    return align_down(object, WIDEST_ATOMIC);
}

void __heapguard_sync_release(uintptr_t object, size_t order)
{
    (order == __ATOMIC_RELAXED ? clocks_release_relaxed : clocks_release)(key_of_atomic(object));
}

void __heapguard_sync_acquire(uintptr_t object, size_t order)
{
    (order == __ATOMIC_RELAXED ? clocks_acquire_relaxed : clocks_acquire)(key_of_atomic(object));
}
_Static_assert(KEY_KERNEL == 0, "rebuilt code names the kernel by having no object");

void __heapguard_sync_fence(void)
{
    clocks_fence();
}
