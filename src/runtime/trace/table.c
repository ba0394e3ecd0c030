#include "runtime/trace/table.h"

#include "base/pages.h"

enum { FIRST_CAPACITY = 128, GROWTH = 4 };

static void put(struct table_body *body, uint64_t key, uint64_t value)
{
    struct table_entry *entry = table_place(body, key);
    body->used += entry->key == 0;
    atomic_store_explicit(&entry->value, value, memory_order_release);
    atomic_store_explicit(&entry->key, key, memory_order_release);
}

static bool grow(struct table *table)
{
    const struct table_body *old = table->body;
    size_t capacity = old != NULL ? (old->mask + 1) * GROWTH : FIRST_CAPACITY;
    struct table_body *body = pages_map(sizeof *body + capacity * sizeof *body->entries);
    if (body == NULL)
        return false;
    body->mask = capacity - 1;
    for (size_t i = 0; old != NULL && i <= old->mask; i++)
        if (old->entries[i].value != 0)
            put(body, old->entries[i].key, old->entries[i].value);
    table->body = body;
    return true;
}

bool table_set(struct table *table, uint64_t key, uint64_t value)
{
    const struct table_body *body = table->body;
    if ((body == NULL || body->used > body->mask / 2) && !grow(table))
        return false;
    put(table->body, key, value);
    return true;
}

struct table_entry *table_next(struct table *table, size_t *cursor)
{
    struct table_body *body = table->body;
    while (body != NULL && *cursor <= body->mask)
        if (body->entries[(*cursor)++].value != 0)
            return &body->entries[*cursor - 1];
    return NULL;
}

void table_forget(struct table *table, struct range keys)
{
    size_t cursor = 0;
    for (struct table_entry *entry = NULL; (entry = table_next(table, &cursor)) != NULL;)
        if (range_holds(keys, entry->key))
            entry->value = 0;
}
