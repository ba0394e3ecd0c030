#include "runtime/stats/numbers.h"

#include "base/options.h"

#include <stdatomic.h>

/* Past this many blocks, threads take numbers by the batch, so as not to share a counter. */
enum { NUMBERED_ONE_BY_ONE = 20000, BATCH = 256 };

THREAD_LOCAL struct numbers own_numbers;
uint64_t numbers_inherited;

static _Atomic uint64_t given;

void numbers_take_more(void)
{
    bool exact = given < NUMBERED_ONE_BY_ONE || options.fail != 0 || options.watch != 0;
    uint64_t batch = exact ? 1 : BATCH;
    do {
        own_numbers.last = atomic_fetch_add(&given, batch);
        own_numbers.end = own_numbers.last + batch;
    } while ((uint32_t)own_numbers.end < batch);
}

void numbers_after_fork(void)
{
    if (own_numbers.end != given)
        own_numbers = (struct numbers){given, given};
    numbers_inherited = own_numbers.last;
}
