#include "runtime/sync/locking.h"

/* Readers may come to it together. */
uint64_t locking_renew_tag(const void *lock, lock_tag *tag)
{
    static _Atomic uint32_t serials;
    uint64_t old = __atomic_load_n(tag, __ATOMIC_RELAXED);
    if ((uint32_t)old == tagged_place(lock))
        return old;
    uint64_t serial = serials++ % INT32_MAX + 1;
    uint64_t word =
        serial << TAG_SERIAL_SHIFT | (uint64_t)(old != 0) << TAG_COPIED_SHIFT | tagged_place(lock);
    return __atomic_compare_exchange_n(tag, &old, word, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED)
               ? word
               : old;
}

void locking_note_initialised(const void *lock, lock_tag *tag)
{
    if (registry_caller() == NULL)
        return;
    if (tag != NULL)
        locking_renew_tag(lock, tag);
    struct held *held = &own_thread->held;
    for (struct lock_facts *entry; (entry = held_find(held, lock)) != NULL;)
        held_remove(held, entry);
}

int c11_result(int error)
{
    switch (error) {
    case 0:
        return thrd_success;
    case ENOMEM:
        return thrd_nomem;
    case ETIMEDOUT:
        return thrd_timedout;
    case EBUSY:
        return thrd_busy;
    default:
        return thrd_error;
    }
}
