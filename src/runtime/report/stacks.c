#include "runtime/report/stacks.h"

#include "base/self.h"
#include "runtime/trace/modules.h"

enum { DEEPEST_WALK = 1000 * 1000 };

/* A return address may lie just past the end of its module. */
static struct spot spot_at(uintptr_t address, bool returns_there, stack_id stack)
{
    struct spot spot = {.address = address, .owner = OWNER_SYSTEM};
    struct module module;
    struct module now;
    if (!module_find(address - returns_there, stack, &module))
        return spot;
    spot.bias = module.bias;
    spot.module = module.path;
    spot.unloaded =
        !module_find(address - returns_there, STACK_NONE, &now) || now.path != module.path;
    if (range_holds(self_code(), address))
        spot.owner = OWNER_HEAPGUARD;
    else if (!module_is_system(module.path))
        spot.owner = OWNER_USER;
    return spot;
}

struct spot stacks_spot(uintptr_t address)
{
    return spot_at(address, false, STACK_NONE);
}

void stacks_recall(stack_id stack, struct spots *spots)
{
    struct stack stored = trace_stack(stack);
    spots->count = min_size(stored.count, KEPT_FRAMES);
    for (size_t i = 0; i < spots->count; i++)
        spots->each[i] = spot_at(stored.pcs[i], true, stack);
}

struct unwinding {
    uintptr_t from;
    size_t depth;
    struct frame *inner;
    struct frame outer[OUTER_FRAMES]; /* a ring */
};

static bool keep_frame(const struct frame *frame, void *argument)
{
    struct unwinding *walk = argument;
    if (walk->depth == 0 && walk->from != 0 && frame->pc != walk->from)
        return true;
    if (walk->depth < INNER_FRAMES)
        walk->inner[walk->depth] = *frame;
    else
        walk->outer[walk->depth % OUTER_FRAMES] = *frame;
    return ++walk->depth < DEEPEST_WALK;
}

void stacks_unwind(const ucontext_t *context, uintptr_t from, struct backtrace *backtrace)
{
    struct unwinding walk = {.from = from, .inner = backtrace->frames};
    arch_unwind(context, keep_frame, &walk);
    backtrace->spots.count = min_size(walk.depth, KEPT_FRAMES);
    backtrace->left_out = walk.depth - backtrace->spots.count;
    for (size_t i = 0; i < backtrace->spots.count; i++) {
        struct frame *frame = &backtrace->frames[i];
        if (i >= INNER_FRAMES)
            *frame = walk.outer[(i + backtrace->left_out) % OUTER_FRAMES];
        backtrace->spots.each[i] = spot_at(frame->pc, !frame->interrupted, STACK_NONE);
    }
}
