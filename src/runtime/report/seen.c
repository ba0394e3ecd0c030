#include "runtime/report/seen.h"

#include <stdatomic.h>

enum { SLOTS = 1 << 16, CAPACITY = SLOTS / 4 * 3 };

static _Atomic uint64_t slots[SLOTS];
static size_t count;

static _Atomic uint64_t *slot_for(uint64_t key)
{
    size_t index = (key >> 1) % SLOTS;
    while (slots[index] != 0 && slots[index] != key)
        index = (index + 1) % SLOTS;
    return &slots[index];
}

bool seen_has(uint64_t key)
{
    return key != 0 && *slot_for(key) == key;
}

void seen_add(uint64_t key)
{
    if (key != 0 && count < CAPACITY && !seen_has(key)) {
        *slot_for(key) = key;
        count++;
    }
}

void seen_clear(void)
{
    for (size_t i = 0; count > 0; i++)
        if (slots[i] != 0) {
            slots[i] = 0;
            count--;
        }
}
