#include "runtime/trace/trimming.h"

#include "base/options.h"
#include "base/self.h"
#include "runtime/trace/modules.h"
#include "runtime/trace/rules.h"
#include "runtime/trace/store.h"

#include <link.h>

enum {
    RECURSIVE_STACKS = 1000,
    FINAL_STACKS = 3000,
    SITE_FRAMES = 4,
    WHOLE_STACKS_OF_SITE = 16,
    /* From this many stacks, a busy site keeps twice SITE_FRAMES; from twice as many, half that. */
    CROWDED = 24000,
    BUSY_SAMPLES = 64,
};

static struct table stacks_by_function, stacks_by_site, samples_by_call;

static uint64_t count_up(struct table *table, uint64_t key)
{
    uint64_t count = table_get(table, key) + 1;
    table_set(table, key, count);
    return count;
}

/* Past a library's recursion lies the user's own line. */
static bool is_users(uintptr_t pc)
{
    struct module module;
    return module_find(pc, STACK_NONE, &module) && !module_is_system(module.path);
}

static void count_recursion(const uintptr_t *pcs, size_t count)
{
    uintptr_t functions[FRAMES_LIMIT];
    for (size_t i = 0; i < count; i++) {
        functions[i] = rules_function_of(pcs[i]);
        size_t earlier = 0;
        for (size_t j = 0; j < i; j++)
            earlier += functions[j] == functions[i];
        uint64_t stacks = earlier == 1 ? count_up(&stacks_by_function, functions[i])
                                       : table_get(&stacks_by_function, functions[i]);
        if (stacks == RECURSIVE_STACKS && !is_users(pcs[i]))
            table_set(&stacks_by_function, functions[i], 1);
        else if (stacks >= RECURSIVE_STACKS)
            rules_mark(pcs[i], stacks < FINAL_STACKS ? RULE_RECURSIVE : RULE_FINAL);
    }
}

static size_t frames_to_keep(const uintptr_t *pcs, size_t count)
{
    size_t stored = store_count();
    if (count <= SITE_FRAMES || stored < CROWDED ||
        table_get(&stacks_by_site, store_hash(pcs, SITE_FRAMES)) < WHOLE_STACKS_OF_SITE)
        return count;
    return min_size(count, stored < 2 * CROWDED ? 2 * SITE_FRAMES : SITE_FRAMES);
}

static COLD stack_id add(const uintptr_t *pcs, size_t count)
{
    lock_acquire(&trace_writer_lock);
    stack_id id = store_find(pcs, count);
    if (id == STACK_NONE) {
        id = store_add(pcs, count);
        /* Whoever asks for more frames wants to see past the recursion. */
        if (options.frames <= FRAMES_DEFAULT || options.frames == FRAMES_DEFAULT_CXX)
            count_recursion(pcs, count);
        if (id > CROWDED && count > SITE_FRAMES)
            count_up(&stacks_by_site, store_hash(pcs, SITE_FRAMES));
    }
    lock_release(&trace_writer_lock);
    return id;
}

stack_id trimming_store(const uintptr_t *pcs, size_t count)
{
    stack_id id = store_find(pcs, count);
    if (LIKELY(id != STACK_NONE))
        return id;
    count = frames_to_keep(pcs, count);
    id = store_find(pcs, count);
    return id != STACK_NONE ? id : add(pcs, count);
}

/* The program's own, even if it is one of the system's. */
static bool is_programs(uintptr_t pc)
{
    struct module module;
    return !range_holds(self_code(), pc) && module_find(pc, STACK_NONE, &module) &&
           (!module_is_system(module.path) || module.bias == _r_debug.r_map->l_addr);
}

/* A suppression may name any frame, `stats` counts by stack, and C++ calls through many templates.
 */
static bool wants_whole_stacks(void)
{
    return options.frames > FRAMES_DEFAULT || options.suppressions[0] != '\0' || options.stats;
}

void trimming_sample(stack_id id)
{
    struct stack stack = trace_stack(id);
    size_t own = 0;
    for (size_t i = 0; stack.count > SITE_FRAMES && i + 1 < stack.count && !wants_whole_stacks();
         i++) {
        if (!is_programs(stack.pcs[i]) || ++own < SITE_FRAMES)
            continue;
        lock_acquire(&trace_writer_lock);
        if (count_up(&samples_by_call, stack.pcs[i]) >= BUSY_SAMPLES)
            rules_mark(stack.pcs[i], RULE_FINAL);
        lock_release(&trace_writer_lock);
        break;
    }
}
