#include "trace/store.h"

#include "base/options.h"
#include "base/pages.h"
#include "trace/table.h"

enum { CHUNK_BITS = 12, CHUNK_STACKS = 1 << CHUNK_BITS, LAST_ID = (1 << STACK_ID_BITS) - 1 };

struct entry {
    stack_id same_hash; /* an older entry, or STACK_NONE */
    uint16_t count;
    atomic_bool retired;
    uintptr_t pcs[];
};

struct lock trace_writer_lock;

static struct table newest_by_hash;
static char *chunks[(LAST_ID + 1) / CHUNK_STACKS];
static stack_id last_id;

static size_t entry_bytes(void)
{
    return sizeof(struct entry) + options.frames * sizeof(uintptr_t);
}

static struct entry *entry_of(stack_id id)
{
    return (void *)(chunks[id >> CHUNK_BITS] + id % CHUNK_STACKS * entry_bytes());
}

static uint64_t hash_of(const uintptr_t *pcs, size_t count)
{
    /* The products do not wait for each other, so this runs at a frame a cycle. */
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = (hash << 7 | hash >> 57) + pcs[i] * 0xD1B54A32D192ED03;
    return hash | 1;
}

static stack_id find(uint64_t hash, const uintptr_t *pcs, size_t count)
{
    stack_id id = (stack_id)table_get(&newest_by_hash, hash);
    for (; id != STACK_NONE; id = entry_of(id)->same_hash) {
        const struct entry *entry = entry_of(id);
        uintptr_t difference = (entry->count ^ count) | entry->retired;
        for (size_t i = 0; i < count; i++)
            difference |= entry->pcs[i] ^ pcs[i];
        if (difference == 0)
            break;
    }
    return id;
}

static stack_id add(uint64_t hash, const uintptr_t *pcs, size_t count)
{
    if (last_id == LAST_ID)
        return STACK_NONE;
    stack_id id = last_id + 1;
    char **chunk = &chunks[id >> CHUNK_BITS];
    if (*chunk == NULL)
        *chunk = pages_map(CHUNK_STACKS * entry_bytes());
    if (*chunk == NULL)
        return STACK_NONE;
    struct entry *entry = entry_of(id);
    entry->same_hash = (stack_id)table_get(&newest_by_hash, hash);
    entry->count = (uint16_t)count;
    for (size_t i = 0; i < count; i++)
        entry->pcs[i] = pcs[i];
    if (!table_set(&newest_by_hash, hash, id))
        return STACK_NONE;
    last_id = id;
    return id;
}

stack_id store_intern(const uintptr_t *pcs, size_t count)
{
    uint64_t hash = hash_of(pcs, count);
    stack_id id = find(hash, pcs, count);
    if (LIKELY(id != STACK_NONE))
        return id;
    lock_take(&trace_writer_lock);
    id = find(hash, pcs, count);
    if (id == STACK_NONE)
        id = add(hash, pcs, count);
    lock_release(&trace_writer_lock);
    return id;
}

stack_id store_retire(struct range code)
{
    for (stack_id id = 1; id <= last_id; id++) {
        struct entry *entry = entry_of(id);
        for (size_t i = 0; i < entry->count; i++)
            if (range_holds(code, entry->pcs[i]))
                entry->retired = true;
    }
    return last_id;
}

struct stack trace_stack(stack_id id)
{
    if (id == STACK_NONE)
        return (struct stack){NULL, 0};
    return (struct stack){entry_of(id)->pcs, entry_of(id)->count};
}

void trace_lock(void)
{
    lock_take(&arch_unwind_lock);
    lock_take(&trace_writer_lock);
}

void trace_unlock(void)
{
    lock_release(&trace_writer_lock);
    lock_release(&arch_unwind_lock);
}
