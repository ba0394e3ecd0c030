#include "runtime/variables/fake_stack.h"

#include "base/pages.h"
#include "base/thread.h"
#include "runtime/shadow/marks.h"

#include <limits.h>
#include <sched.h>

enum {
    /* Each class has a ring of this many bytes. */
    RING = SMALLEST_FRAME << (FRAME_CLASSES - 1),
    ALL_RINGS = FRAME_CLASSES * RING,
    MOST_FRAMES = 2 * RING / SMALLEST_FRAME,
    MOST_TRIES = 8,
};

/* These are never unmapped, so their list needs no lock. */
struct fake_stack {
    struct fake_stack *older;
    struct fake_stack *next_spare;
    uint32_t stamp; /* thread_stamp when its thread took it */
    uintptr_t rings;
    size_t turns[FRAME_CLASSES];
    /* For each frame, its place and then a byte for its tenant, which is 0 once it has ended. */
    uintptr_t leases[MOST_FRAMES];
};

static struct fake_stack *_Atomic newest;
static struct fake_stack *spare;
static struct lock spare_lock; /* only ever tried, as a fork may have left it held */
static THREAD_LOCAL struct fake_stack *own;
static THREAD_LOCAL bool does_without;

INLINE size_t frame_size(size_t size_class)
{
    return (size_t)SMALLEST_FRAME << size_class;
}

INLINE size_t frame_count(size_t size_class)
{
    return (size_t)RING / SMALLEST_FRAME >> size_class;
}

INLINE uintptr_t *lease_of(struct fake_stack *stack, size_t size_class, size_t index)
{
    return &stack->leases[MOST_FRAMES - 2 * frame_count(size_class) + index];
}

INLINE uintptr_t frame_of(const struct fake_stack *stack, size_t size_class, size_t index)
{
    return stack->rings + size_class * RING + index * frame_size(size_class);
}

/* Where gcc has a quick way to fill memory, as on arm64, a function that returns leaves its lease
 * as it is. It does say so in the frame's header. */
INLINE bool is_live(uintptr_t lease, uintptr_t frame)
{
    return (uint8_t)lease != 0 && load_word(frame) != MAGIC_RETURNED;
}

static struct fake_stack *create(void)
{
    /* Compilers count on each frame being aligned to its size. */
    size_t bytes = sizeof(struct fake_stack) + RING + ALL_RINGS;
    struct fake_stack *stack = pages_map(bytes);
    if (stack == NULL)
        return NULL;
    stack->rings = align_up((uintptr_t)(stack + 1), RING);
    if (!shadow_prepare((struct range){stack->rings, stack->rings + ALL_RINGS})) {
        pages_unmap(stack, bytes);
        return NULL;
    }
    stack->older = newest;
    while (!atomic_compare_exchange_weak(&newest, &stack->older, stack)) {
    }
    return stack;
}

static bool try_spare_lock(void)
{
    enum { TRIES = 1000 };
    for (size_t tries = 0; tries < TRIES; tries++, sched_yield())
        if (!atomic_exchange(&spare_lock.held, true))
            return true;
    return false;
}

static struct fake_stack *take_spare(void)
{
    if (!try_spare_lock())
        return NULL;
    struct fake_stack *stack = spare;
    spare = stack != NULL ? stack->next_spare : NULL;
    lock_release(&spare_lock);
    return stack;
}

/* A thread that we did not see start would never give it back. */
static COLD bool find_own(void)
{
    if (does_without || this_thread.busy || this_thread.stack.end == 0)
        return false;
    thread_enter();
    struct fake_stack *stack = take_spare();
    own = stack != NULL ? stack : create();
    does_without = own == NULL;
    if (own != NULL)
        own->stamp = ++thread_stamp;
    thread_leave(false);
    return own != NULL;
}

/* Frames that have had no tenant are forbidden too, which catches an index that is far out. For the
 * same reason, the first is in the middle. */
static COLD void open_ring(struct fake_stack *stack, size_t size_class)
{
    uintptr_t start = frame_of(stack, size_class, 0);
    marks_cover((struct range){start, start + RING}, MARK_RETURNED);
    stack->turns[size_class] = frame_count(size_class) + frame_count(size_class) / 2;
}

uintptr_t fake_stack_allocate(size_t size_class, size_t size, enum tenant tenant, uintptr_t place)
{
    if (UNLIKELY(own == NULL) && !find_own())
        return 0;
    struct fake_stack *stack = own;
    if (UNLIKELY(stack->turns[size_class] == 0))
        open_ring(stack, size_class);
    uintptr_t lease = place << CHAR_BIT | tenant;
    for (size_t tries = 0; tries < MOST_TRIES; tries++) {
        size_t index = stack->turns[size_class]++ & (frame_count(size_class) - 1);
        uintptr_t *current = lease_of(stack, size_class, index);
        uintptr_t frame = frame_of(stack, size_class, index);
        /* Two cannot have one place, so the other was abandoned by a longjmp or an exception. */
        if (UNLIKELY(is_live(*current, frame)) && *current != lease)
            continue;
        store_word(frame, MAGIC_LIVE);
        *current = lease;
        /* A signal handler may have used it up to now. */
        __atomic_signal_fence(__ATOMIC_SEQ_CST);
        store_word(frame, 0);
        store_word(frame + frame_size(size_class) - sizeof current, (uintptr_t)current);
        marks_fill(shadow_of(frame), MARK_PLAIN, size / SHADOW_WORD);
        return frame;
    }
    return 0;
}

void fake_stack_free(uintptr_t frame, size_t size_class, size_t size)
{
    marks_fill(shadow_of(frame), MARK_RETURNED, size / SHADOW_WORD);
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    *(uint8_t *)load_word(frame + frame_size(size_class) - sizeof(uintptr_t)) = 0;
}

static struct fake_frame describe(struct fake_stack *stack, size_t size_class, size_t index)
{
    uintptr_t start = frame_of(stack, size_class, index);
    uintptr_t lease = *lease_of(stack, size_class, index);
    return (struct fake_frame){{start, start + frame_size(size_class)},
                               size_class,
                               is_live(lease, start),
                               lease >> CHAR_BIT,
                               stack->stamp};
}

static struct fake_frame frame_in(struct fake_stack *stack, uintptr_t address)
{
    size_t offset = address - stack->rings;
    return describe(stack, offset / RING, offset % RING / frame_size(offset / RING));
}

struct fake_frame fake_stack_frame_at(uintptr_t address)
{
    for (struct fake_stack *stack = newest; stack != NULL; stack = stack->older)
        if (address - stack->rings < ALL_RINGS)
            return frame_in(stack, address);
    return (struct fake_frame){0};
}

static void each_live_in(struct fake_stack *stack, void (*visit)(struct range, void *),
                         void *argument)
{
    for (size_t size_class = 0; size_class < FRAME_CLASSES; size_class++) {
        size_t used = stack->turns[size_class] != 0 ? frame_count(size_class) : 0;
        for (size_t index = 0; index < used; index++)
            if (describe(stack, size_class, index).live)
                visit(describe(stack, size_class, index).bytes, argument);
    }
}

/* A coroutine's frames may go on with another thread. */
static void end_unless_elsewhere(struct range bytes, void *stack)
{
    struct fake_frame frame = frame_in(stack, bytes.start);
    if (range_holds(this_thread.stack, frame.place))
        fake_stack_free(bytes.start, frame.size_class, range_length(bytes));
}

void fake_stack_end_thread(void)
{
    struct fake_stack *stack = own;
    fake_stack_give_up();
    if (stack == NULL)
        return;
    each_live_in(stack, end_unless_elsewhere, stack);
    if (try_spare_lock()) {
        stack->next_spare = spare;
        spare = stack;
        lock_release(&spare_lock);
    }
}

void fake_stack_give_up(void)
{
    does_without = true;
    own = NULL;
}

void fake_stack_each_live(void (*visit)(struct range frame, void *argument), void *argument)
{
    for (struct fake_stack *stack = newest; stack != NULL; stack = stack->older)
        each_live_in(stack, visit, argument);
}
