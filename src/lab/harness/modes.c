#include "lab/harness/modes.h"

#include "lab/harness/adapter.h"
#include "lab/harness/system.h"
#include "lab/harness/traps.h"

#include <time.h>

#define MOST_DRAINED (256 * MIB)

enum { ENOUGH_REQUESTS = 5000 };

static struct tile *tiles;
static uint32_t tile_count;

static void note_tile(void *start, size_t size, int is_free)
{
    if (tile_count < SHARED_TILES)
        tiles[tile_count++] = (struct tile){(uintptr_t)start, size, is_free != 0};
}

bool time_is_up(const struct shared_state *shared)
{
    return shared->task.duration != 0 && shared->progress.ticks >= shared->task.duration;
}

static void check_new_block(struct live_blocks *set, const struct call *call, struct live_block old,
                            enum mode mode, struct call_result *result)
{
    struct live_block *block = &set->blocks[call->block];
    const struct range asked = block->bytes;
    if (mode == MODE_MEASURED) {
        set->progress->stage = STAGE_GET_SIZE;
        result->bytes = max_size(result->bytes, student_mem_get_size((void *)result->pointer));
        block->bytes.end = result->pointer + result->bytes;
    }
    set->progress->stage = STAGE_FILL;
    live_check_place(set, block->bytes);
    if (call->kind == CALL_ZEROED)
        live_check_zeros(set, asked);
    if (old.place != 0)
        live_check_copy(set, call->block, old, asked);
    live_keep(set, call->block);
}

/* Nothing is assumed of a block of 0 bytes, but that it can be freed. */
static void take_result(struct live_blocks *set, const struct call *call, enum mode mode,
                        struct call_result *result)
{
    const struct live_block old = set->blocks[call->block];
    size_t bytes = call_bytes(call);
    if (call_is_request(call) && result->pointer == 0 && bytes > 0) {
        set->blocks[call->block].refused = old.bytes.start == 0;
        live_check_block(set, call->block);
        return;
    }
    live_drop(set, call->block);
    if (result->pointer == 0)
        return;
    result->bytes = bytes;
    set->blocks[call->block] =
        (struct live_block){.bytes = {result->pointer, result->pointer + bytes}, .asked = bytes};
    if (mode < MODE_BARE && bytes > 0)
        check_new_block(set, call, old, mode, result);
}

static void make_call(struct live_blocks *set, const struct call *call, enum mode mode,
                      struct call_result *result)
{
    set->progress->beats++;
    *result = (struct call_result){.made = !set->blocks[call->block].refused};
    if (!result->made)
        return;
    live_check_block(set, call->block);
    set->progress->stage = STAGE_CALL;
    void *block = (void *)set->blocks[call->block].bytes.start;
    result->pointer = (uintptr_t)adapter_call(call, block, note_tile);
    set->progress->space = adapter_space();
    take_result(set, call, mode, result);
    live_check_often(set);
}

void run_once(struct shared_state *shared)
{
    const struct task task = shared->task;
    struct live_blocks *set = live_make(&shared->progress, task.count);
    tiles = shared->tiles;
    for (size_t i = 0; i < task.count && !time_is_up(shared); shared->progress.done = ++i) {
        const struct call *call = &shared->calls[i];
        struct call_result *result = &shared->results[i];
        bool last = i + 1 == task.count;
        for (uint32_t number = 1; call->kind == CALL_INIT && number <= i; number++)
            live_drop(set, number);
        if (last && task.watched != 0)
            traps_watch(task.watched);
        make_call(set, call, task.mode, result);
        result->obtained = adapter_bytes_obtained();
        result->tiles_end = tile_count;
        if (last)
            live_check_all(set);
    }
}

void run_round(const struct shared_state *shared, struct live_blocks *set)
{
    struct call_result result;
    for (uint32_t number = 1; number <= shared->task.count; number++) {
        if (set->blocks[number].bytes.start != 0)
            make_call(set, &(struct call){.kind = CALL_FREE, .block = number}, MODE_CHECKED,
                      &result);
        live_drop(set, number);
    }
    for (size_t i = 0; i < shared->task.count; i++)
        make_call(set, &shared->calls[i], MODE_CHECKED, &result);
}

/* Every other block is freed again, for an allocator that lets go of a freed block only when more
 * have come. */
void run_drain(struct shared_state *shared)
{
    const struct task task = shared->task;
    struct drain *drain = &shared->progress.drain;
    size_t obtained = adapter_bytes_obtained();
    for (void *last = NULL; drain->requests < MOST_DRAINED / task.drain_size && !time_is_up(shared);
         drain->requests++) {
        shared->progress.beats++;
        void *block =
            adapter_call(&(struct call){CALL_ALLOCATE, 0, task.drain_size, 1}, NULL, NULL);
        drain->ran_out = block == NULL;
        drain->reused = adapter_bytes_obtained() < obtained ||
                        ((uintptr_t)block < task.freed.end &&
                         (uintptr_t)block + task.drain_size > task.freed.start && block != NULL);
        if (drain->ran_out || drain->reused)
            return;
        drain->growths += adapter_bytes_obtained() > obtained;
        if (drain->growths > 1 && drain->requests > ENOUGH_REQUESTS)
            return;
        obtained = adapter_bytes_obtained();
        if (last != NULL)
            adapter_call(&(struct call){.kind = CALL_FREE}, last, NULL);
        last = last == NULL ? block : NULL;
    }
}

static double processor_nanoseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

/* The judge has seen to it that the calls leave nothing live. */
static void run_unchecked(struct shared_state *shared, void **blocks)
{
    for (const struct call *call = shared->calls; call < shared->calls + shared->task.count;
         call++) {
        void **block = &blocks[call->block];
        if (call->kind == CALL_FREE && *block == NULL)
            continue;
        void *result = adapter_call(call, *block, NULL);
        if (result != NULL || call->kind == CALL_FREE)
            *block = result;
    }
    shared->progress.beats++;
}

/* The first round pays for fresh pages, and does not count. */
void run_timed(struct shared_state *shared)
{
    void **blocks = system_map((shared->task.count + 1) * sizeof *blocks);
    run_unchecked(shared, blocks);
    shared->progress.ticks = 0;
    size_t calls = 0;
    double start = processor_nanoseconds();
    do {
        run_unchecked(shared, blocks);
        calls += shared->task.count;
    } while (!time_is_up(shared));
    shared->progress.nanoseconds = (processor_nanoseconds() - start) / (double)calls;
}
