#include "runtime/trace/store.h"

#include "base/options.h"
#include "base/pages.h"
#include "runtime/trace/table.h"

enum { ARRAY_BITS = 12, ARRAY_STACKS = 1 << ARRAY_BITS, LAST_ID = (1 << STACK_ID_BITS) - 1 };

struct stored_stack {
    size_t count;
    uintptr_t pcs[];
};

struct lock trace_writer_lock;

static struct table ids_by_hash;
static char *arrays[(LAST_ID + 1) / ARRAY_STACKS];
static _Atomic stack_id last_id;

static size_t entry_bytes(void)
{
    return sizeof(struct stored_stack) + options.frames * sizeof(uintptr_t);
}

static struct stored_stack *entry_of(stack_id id)
{
    return (void *)(arrays[id >> ARRAY_BITS] + id % ARRAY_STACKS * entry_bytes());
}

/* Stacks are told apart by this alone, which saves reading the stored one. Among a million
 * stacks, two agree about once in thirty million runs. The products do not wait for each other. */
uint64_t store_hash(const uintptr_t *pcs, size_t count)
{
    uint64_t hash = count;
    uint64_t salt = 0;
    for (size_t i = 0; i < count; i += 2) {
        salt += 0x9E3779B97F4A7C15;
        hash += mix(pcs[i] ^ salt, pcs[i + (i + 1 < count)] ^ (salt << 29 | salt >> 35));
    }
    return hash != 0 ? hash : 1;
}

stack_id store_add(const uintptr_t *pcs, size_t count)
{
    if (last_id == LAST_ID)
        return STACK_NONE;
    stack_id id = last_id + 1;
    char **array = &arrays[id >> ARRAY_BITS];
    if (*array == NULL)
        *array = pages_map(ARRAY_STACKS * entry_bytes());
    if (*array == NULL)
        return STACK_NONE;
    struct stored_stack *entry = entry_of(id);
    entry->count = count;
    for (size_t i = 0; i < count; i++)
        entry->pcs[i] = pcs[i];
    if (!table_set(&ids_by_hash, store_hash(pcs, count), id))
        return STACK_NONE;
    last_id = id;
    return id;
}

stack_id store_find(const uintptr_t *pcs, size_t count)
{
    return (stack_id)table_get(&ids_by_hash, store_hash(pcs, count));
}

stack_id store_count(void)
{
    return last_id;
}

void store_retire(struct range code)
{
    size_t cursor = 0;
    for (struct table_entry *each = NULL; (each = table_next(&ids_by_hash, &cursor)) != NULL;) {
        const struct stored_stack *entry = entry_of((stack_id)each->value);
        for (size_t i = 0; i < entry->count; i++)
            if (range_holds(code, entry->pcs[i]))
                each->value = STACK_NONE;
    }
}

struct stack trace_stack(stack_id id)
{
    if (id == STACK_NONE)
        return (struct stack){NULL, 0};
    return (struct stack){entry_of(id)->pcs, entry_of(id)->count};
}

void trace_lock(void)
{
    lock_acquire(&arch_unwind_lock);
    lock_acquire(&trace_writer_lock);
}

void trace_unlock(void)
{
    lock_release(&trace_writer_lock);
    lock_release(&arch_unwind_lock);
}
