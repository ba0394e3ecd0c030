/* A growing hash table of words that any thread may read without a lock, while one at a time
 * writes. Outgrown copies stay mapped for late readers; together they are smaller than the last. */
#pragma once

#include "base/compiler.h"

#include <stdatomic.h>

struct table_entry {
    _Atomic uint64_t key; /* 0: empty */
    _Atomic uint64_t value;
};

struct table_body {
    size_t mask, used;
    struct table_entry entries[];
};

/* All zero is empty. */
struct table {
    struct table_body *_Atomic body;
};

/* The entry that has `key`, or the empty one where it would go. */
INLINE struct table_entry *table_place(struct table_body *body, uint64_t key)
{
    for (size_t at = (key * 0x9E3779B97F4A7C15) >> 32;; at++) {
        struct table_entry *entry = &body->entries[at & body->mask];
        uint64_t found = atomic_load_explicit(&entry->key, memory_order_acquire);
        if (LIKELY(found == key) || found == 0)
            return entry;
    }
}

/* 0 if absent. `key` is not 0. */
INLINE uint64_t table_get(struct table *table, uint64_t key)
{
    struct table_body *body = atomic_load_explicit(&table->body, memory_order_acquire);
    if (UNLIKELY(body == NULL))
        return 0;
    struct table_entry *entry = table_place(body, key);
    /* An empty place may have been given to another key since. */
    if (UNLIKELY(atomic_load_explicit(&entry->key, memory_order_acquire) != key))
        return 0;
    return atomic_load_explicit(&entry->value, memory_order_acquire);
}

/* For the writer. False if there is no memory. */
bool table_set(struct table *table, uint64_t key, uint64_t value);

/* For the writer: each entry in turn, from `*cursor` = 0; NULL after the last. */
struct table_entry *table_next(struct table *table, size_t *cursor);

/* For the writer: makes the keys in a range absent. */
void table_forget(struct table *table, struct range keys);
