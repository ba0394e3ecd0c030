#include "runtime/races/race.h"

#include "base/lock.h"
#include "base/options.h"
#include "runtime/access/object.h"
#include "runtime/joint/joint.h"
#include "runtime/races/lock_sets.h"
#include "runtime/races/unseen.h"
#include "runtime/report/report.h"
#include "runtime/threads/owners.h"
#include "runtime/trace/modules.h"

#include <dlfcn.h>
#include <string.h>

enum { KEYS_REMEMBERED = 1024 };

/* The standard lets threads share std::cout, whose inline functions set its width unguarded. */
static bool is_programs_global(uintptr_t address, const struct module *module)
{
    Dl_info symbol;
    return !module_is_system(module->path) &&
           !(dladdr((void *)address, &symbol) != 0 && symbol.dli_sname != NULL &&
             strncmp(symbol.dli_sname, "_ZSt", strlen("_ZSt")) == 0);
}

/* Whether both accesses were surely to one object. Memory that the program has mapped, or that the
 * lab hands out, may have been given back and taken again unseen. */
static bool is_one_object(uintptr_t address, const struct word_access *now,
                          const struct past_access *earlier)
{
    struct block_facts in_lab = {0};
    struct module module;
    if (lab_find_block(address, &in_lab))
        return false;
    if (now->in_heap)
        return earlier->stamp != 0;
    if (module_find(address, STACK_NONE, &module))
        return is_programs_global(address, &module);
    struct stack_owner owner = owners_of_stack(address);
    return owner.thread != NULL && earlier->stamp >= owner.since;
}

static bool remember(uint64_t key)
{
    static uint64_t keys[KEYS_REMEMBERED];
    key = mix(key, 0x9E3779B97F4A7C15) | 1;
    for (size_t way = 0; way < 4; way++) {
        uint64_t *held = &keys[(key / 2 + way) % KEYS_REMEMBERED];
        if (*held == key)
            return true;
        if (*held == 0) {
            *held = key;
            break;
        }
    }
    return false;
}

static uintptr_t site_of(stack_id id)
{
    struct stack stack = trace_stack(id);
    return stack.count > 0 ? stack.pcs[0] : 0;
}

/* A race is the same if it is on the same bytes, or if the same code writes to the same variable or
 * to blocks from the same place. */
static bool was_told(const struct finding *finding, uintptr_t address,
                     const struct past_access *one, const struct past_access *other)
{
    uint64_t object = finding->block.address != 0 ? finding->block.alloc_stack
                      : finding->variable.storage == STORAGE_LOCAL
                          ? finding->variable.pc ^ finding->variable.size
                          : finding->variable.address;
    object = mix(object + 1, 0x9E3779B97F4A7C15);
    uintptr_t ones_site = site_of(one->stack), others_site = site_of(other->stack);
    /* Two threads may find it at once. If each stored a key first, neither would tell it. */
    static struct lock lock;
    lock_acquire(&lock);
    bool is_old = remember(address ^ (uint64_t)finding->block.number << 48);
    if (one->writes)
        is_old |= remember(object ^ ones_site);
    if (other->writes && !(one->writes && ones_site == others_site))
        is_old |= remember(object ^ others_site);
    lock_release(&lock);
    return is_old;
}

static void describe_memory(struct finding *finding, const struct racing_access *access,
                            uintptr_t address)
{
    struct object object;
    struct range byte = {address, address + 1};
    finding->access =
        (struct access){access->activity == ACTIVITY_READS ? ACCESS_READ : ACCESS_WRITE,
                        access->bytes.start, .size = range_length(access->bytes)};
    if (object_near(byte, &object) && range_holds(object.bytes, address)) {
        finding->block = object.block;
        finding->variable = object.variable;
    }
}

void race_consider(const struct racing_access *access, const struct word_access *now,
                   const struct past_access *earlier)
{
    uintptr_t address = now->word + (unsigned)__builtin_ctz(now->access.bytes & earlier->bytes);
    struct thread_state states[] = {
        registry_state(own_thread, access->activity, now->access.stack, (void *)address),
        {registry_origin(earlier->thread), earlier->writes ? ACTIVITY_WRITES : ACTIVITY_READS,
         earlier->stack, .object = address},
    };
    struct finding finding = {
        KIND_DATA_RACE, .warning = options.threads == THREADS_WARN, .call = access->call,
        .threads = {access->is_hidden_state ? RACE_ON_HIDDEN_STATE : THREADS_UNORDERED, states,
                    .count = COUNT_OF(states)}};
    if (!access->is_hidden_state) {
        if (!is_one_object(address, now, earlier))
            return;
        describe_memory(&finding, access, address);
    }
    /* A use of a freed block has a report of its own. */
    if (finding.block.freed || was_told(&finding, address, &now->access, earlier) ||
        unseen_may_have_ordered(now->access.stack))
        return;
    lock_sets_recall(earlier->locks, &states[1]);
    report_finding(&finding);
}
