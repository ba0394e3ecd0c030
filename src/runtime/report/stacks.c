#include "runtime/report/stacks.h"

#include "base/emulation.h"
#include "base/self.h"
#include "runtime/trace/modules.h"

enum { DEEPEST_WALK = 1000 * 1000 };

/* A return address may lie just past the end of its module. */
static struct address_info address_info_at(uintptr_t address, bool returns_there, stack_id stack)
{
    struct address_info info = {.address = address, .owner = OWNER_SYSTEM};
    struct module module;
    struct module now;
    if (!module_find(address - returns_there, stack, &module))
        return info;
    info.bias = module.bias;
    info.module = module.path;
    info.unloaded =
        !module_find(address - returns_there, STACK_NONE, &now) || now.path != module.path;
    if (range_holds(self_code(), address))
        info.owner = OWNER_HEAPGUARD;
    else if (!module_is_system(module.path))
        info.owner = OWNER_USER;
    return info;
}

struct address_info stacks_address_info(uintptr_t address)
{
    return address_info_at(address, false, STACK_NONE);
}

void stacks_recall(stack_id stack, struct raw_stack *raw)
{
    struct stack stored = trace_stack(stack);
    raw->count = min_size(stored.count, KEPT_FRAMES);
    for (size_t i = 0; i < raw->count; i++)
        raw->each[i] = address_info_at(stored.pcs[i], true, stack);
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
    if (is_under_memcheck())
        arch_start();
    arch_unwind(context, keep_frame, &walk);
    backtrace->raw.count = min_size(walk.depth, KEPT_FRAMES);
    backtrace->left_out = walk.depth - backtrace->raw.count;
    for (size_t i = 0; i < backtrace->raw.count; i++) {
        struct frame *frame = &backtrace->frames[i];
        if (i >= INNER_FRAMES)
            *frame = walk.outer[(i + backtrace->left_out) % OUTER_FRAMES];
        backtrace->raw.each[i] = address_info_at(frame->pc, !frame->interrupted, STACK_NONE);
    }
}
