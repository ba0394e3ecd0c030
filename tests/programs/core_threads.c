/* Drives the heap and the stack store from many threads, without replacing malloc, so that
 * ThreadSanitizer can watch. Half the frees are of other threads' blocks. */
#include "base/options.h"
#include "base/thread.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/room.h"
#include "runtime/heap/thread_heap.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/walk.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { WAVES = 3, THREADS = 4, STEPS = 6000, SHARED = 256 };

static size_t *_Atomic shared[SHARED];
static _Atomic uint32_t numbers;

static NOINLINE struct call call_here(void)
{
    return (struct call){"test", trace_capture(&CALLER()), false, FAMILY_MALLOC};
}

static size_t *make_block(unsigned *seed, int step)
{
    struct request request = {
        .size = sizeof(size_t) + (size_t)rand_r(seed) % (step % 700 == 0 ? 2 * MIB : 2 * KIB),
        .alignment = step % 50 == 0 ? 64 : 0,
        .number = ++numbers,
        .call = call_here(),
    };
    size_t *block = heap_allocate(&request);
    if (step % 5 == 0) {
        request = (struct request){request.size + 1, 0, ++numbers, false, call_here()};
        block = heap_resize(block, &request);
    }
    *block = request.size;
    return block;
}

static void drop_block(size_t *block)
{
    if (block == NULL)
        return;
    if (heap_room((uintptr_t)block) != *block)
        abort();
    struct call call = call_here();
    heap_free(block, &call);
}

static void *trade(void *start)
{
    unsigned seed = (unsigned)(uintptr_t)start;
    thread_find_stack();
    for (int step = 1; step <= STEPS; step++) {
        drop_block(atomic_exchange(&shared[rand_r(&seed) % SHARED], make_block(&seed, step)));
        if (step % 2500 == 0)
            heap_trim(true);
    }
    trace_end_thread();
    thread_heap_end_thread();
    return NULL;
}

int main(void)
{
    secret_choose();
    arch_start();
    options.quarantine = 256 * KIB;
    for (uintptr_t wave = 0; wave < WAVES; wave++) {
        pthread_t threads[THREADS];
        for (uintptr_t i = 0; i < THREADS; i++)
            pthread_create(&threads[i], NULL, trade, (void *)(wave * THREADS + i));
        for (size_t i = 0; i < THREADS; i++)
            pthread_join(threads[i], NULL);
    }
    for (size_t i = 0; i < SHARED; i++)
        drop_block(shared[i]);
    struct totals totals = totals_read();
    printf("%zu blocks from %d threads\n", totals.allocations, WAVES * THREADS);
    return walk_everything(NULL, NULL) != 0 || totals.bytes != 0 || totals.frees != numbers;
}
