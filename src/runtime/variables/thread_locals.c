#include "runtime/variables/thread_locals.h"

#include "base/thread.h"
#include "runtime/variables/allocas.h"
#include "runtime/variables/red_zone.h"

/* Any more go unguarded. */
enum { THREAD_LOCALS_KEPT = 256 };

static struct entry {
    uintptr_t distance; /* from this_thread, which is the same in every thread */
    size_t size_with_red_zone;
    const struct rebuilt_local *local;
} entries[THREAD_LOCALS_KEPT];
static _Atomic size_t entry_count;

static uintptr_t start_of(const struct entry *entry)
{
    return (uintptr_t)&this_thread + entry->distance;
}

static void guard(const struct entry *entry)
{
    uintptr_t start = start_of(entry);
    if (shadow_prepare((struct range){start, start + entry->size_with_red_zone}))
        red_zone_mark((struct range){start, start + entry->local->size}, entry->size_with_red_zone);
}

void thread_locals_add(uintptr_t address, size_t size_with_red_zone,
                       const struct rebuilt_local *local)
{
    if (entry_count == THREAD_LOCALS_KEPT || size_with_red_zone > UINT32_MAX)
        return;
    struct entry *entry = &entries[entry_count];
    *entry = (struct entry){address - (uintptr_t)&this_thread, size_with_red_zone, local};
    entry_count++;
    guard(entry);
}

void thread_locals_guard(void)
{
    for (size_t i = 0; i < entry_count; i++)
        guard(&entries[i]);
}

bool thread_local_near(uintptr_t address, struct variable *variable)
{
    for (size_t i = 0; i < entry_count; i++) {
        if (address - start_of(&entries[i]) >= entries[i].size_with_red_zone)
            continue;
        *variable = (struct variable){.facts = variable_of_local(entries[i].local)};
        variable->facts.storage = STORAGE_GLOBAL;
        variable->facts.address = start_of(&entries[i]);
        return true;
    }
    return false;
}
