#include "runtime/rebuilt/start.h"

#include "base/thread.h"
#include "guards/poison.h"
#include "guards/secret.h"
#include "protocol/rebuilt.h"
#include "runtime/access/unset.h"
#include "runtime/heap/thread_heap.h"
#include "runtime/rebuilt/addresses/accesses.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/report/report.h"
#include "runtime/shadow/blocks.h"
#include "runtime/variables/depth.h"
#include "runtime/variables/globals.h"
#include "runtime/variables/locals.h"
#include "runtime/variables/thread_stack.h"

#include <errno.h>
#include <link.h>
#include <sys/auxv.h>

/* Whatever was allocated before now counts as set. */
static void mark_block(struct block block)
{
    struct range bytes = block_bytes(block);
    if (block_state(block) != STATE_LIVE)
        return;
    if (block.span->kind == SPAN_SLAB)
        shadow_block_allocated(bytes, bytes.end);
    else
        shadow_block_placed(block_room(block), bytes, (struct range){0});
}

static void mark_heap(void)
{
    for (const struct span *span = newest_span; span != NULL; span = span->older) {
        struct range space = {span->base, span->base + span->bytes};
        shadow_require(space);
        if (span->kind == SPAN_SLAB)
            shadow_forbid(space);
    }
    FOR_EACH_BLOCK (block)
        mark_block(block);
}

static bool name_variable(uintptr_t address, struct variable_facts *facts)
{
    struct variable variable;
    bool found = local_near(address, &variable) || global_near(address, &variable);
    if (found)
        *facts = variable.facts;
    return found;
}

static void switch_on(void)
{
    shadow_reserve();
    poison_key = mix(guard_secret[0], guard_secret[1]) & POISON_KEY_BITS;
    shadow.active = true;
    mark_heap();
    report_name_variables(name_variable, unset_bytes);
    depth_enlarge_thread_stacks();
}

static int prepare_module(struct dl_phdr_info *module, size_t size, void *unused)
{
    (void)size, (void)unused;
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        uintptr_t start = module->dlpi_addr + module->dlpi_phdr[i].p_vaddr;
        if (module->dlpi_phdr[i].p_type == PT_LOAD)
            shadow_require((struct range){start, start + module->dlpi_phdr[i].p_memsz});
    }
    return 0;
}

static void prepare_around(uintptr_t address)
{
    shadow_require((struct range){address, address + 1});
}

void rebuilt_start(void)
{
    if (shadow_active() && shadow.pieces == NULL)
        return;
    bool was_busy = thread_enter();
    world_acquire();
    if (!shadow_active())
        switch_on();
    world_release();
    thread_find_stack();
    thread_stack_start();
    dl_iterate_phdr(prepare_module, NULL);
    prepare_around((uintptr_t)&errno);
    /* The end of the arguments and the environment. */
    prepare_around(getauxval(AT_EXECFN));
    thread_leave(was_busy);
}

void __link_this_with_heapguard_cc_v1(void)
{
    rebuilt_start();
}

/* For constructor.c, and for what clang's own constructors call. */
CALLBACK(void, __heapguard_start_1, void)
{
    rebuilt_start();
}

CALLBACK(void, __asan_init, void)
{
    accesses_may_be_clangs = true;
    rebuilt_start();
}

CALLBACK(void, __asan_version_mismatch_check_v8, void)
{
}
