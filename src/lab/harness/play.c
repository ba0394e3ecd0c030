#include "lab/harness/play.h"

#include "lab/harness/alarms.h"
#include "lab/harness/subject.h"
#include "lab/harness/system.h"

#include <time.h>

#define MOST_DRAINED (256 * MIB)

enum { ENOUGH_REQUESTS = 5000 };

static struct tile *tiles;
static uint32_t tile_count;

static void note_tile(void *start, size_t size, int is_free)
{
    if (tile_count < SHEET_TILES)
        tiles[tile_count++] = (struct tile){(uintptr_t)start, size, is_free != 0};
}

bool play_time_is_up(const struct sheet *sheet)
{
    return sheet->task.duration != 0 && sheet->progress.ticks >= sheet->task.duration;
}

static void check_new_block(struct hand *hand, const struct call *call, struct held old,
                            enum play play, struct answer *answer)
{
    struct held *block = &hand->blocks[call->block];
    const struct range asked = block->bytes;
    if (play == PLAY_MEASURED) {
        hand->progress->stage = STAGE_GET_SIZE;
        answer->bytes = max_size(answer->bytes, student_mem_get_size((void *)answer->pointer));
        block->bytes.end = answer->pointer + answer->bytes;
    }
    hand->progress->stage = STAGE_FILL;
    hand_check_place(hand, block->bytes);
    if (call->kind == CALL_ZEROED)
        hand_check_zeros(hand, asked);
    if (old.place != 0)
        hand_check_copy(hand, call->block, old, asked);
    hand_keep(hand, call->block);
}

/* Nothing is assumed of a block of 0 bytes, but that it can be freed. */
static void take_result(struct hand *hand, const struct call *call, enum play play,
                        struct answer *answer)
{
    const struct held old = hand->blocks[call->block];
    size_t bytes = call_bytes(call);
    if (call_is_request(call) && answer->pointer == 0 && bytes > 0) {
        hand->blocks[call->block].refused = old.bytes.start == 0;
        hand_check_block(hand, call->block);
        return;
    }
    hand_drop(hand, call->block);
    if (answer->pointer == 0)
        return;
    answer->bytes = bytes;
    hand->blocks[call->block] =
        (struct held){.bytes = {answer->pointer, answer->pointer + bytes}, .asked = bytes};
    if (play < PLAY_BARE && bytes > 0)
        check_new_block(hand, call, old, play, answer);
}

static void make_call(struct hand *hand, const struct call *call, enum play play,
                      struct answer *answer)
{
    hand->progress->beats++;
    *answer = (struct answer){.made = !hand->blocks[call->block].refused};
    if (!answer->made)
        return;
    hand_check_block(hand, call->block);
    hand->progress->stage = STAGE_CALL;
    void *block = (void *)hand->blocks[call->block].bytes.start;
    answer->pointer = (uintptr_t)subject_call(call, block, note_tile);
    hand->progress->space = subject_space();
    take_result(hand, call, play, answer);
    hand_check_often(hand);
}

void play_once(struct sheet *sheet)
{
    const struct task task = sheet->task;
    struct hand *hand = hand_make(&sheet->progress, task.count);
    tiles = sheet->tiles;
    for (size_t i = 0; i < task.count && !play_time_is_up(sheet); sheet->progress.done = ++i) {
        const struct call *call = &sheet->calls[i];
        struct answer *answer = &sheet->answers[i];
        bool last = i + 1 == task.count;
        for (uint32_t number = 1; call->kind == CALL_INIT && number <= i; number++)
            hand_drop(hand, number);
        if (last && task.watched != 0)
            alarms_watch(task.watched);
        make_call(hand, call, task.play, answer);
        answer->obtained = subject_bytes_obtained();
        answer->tiles_end = tile_count;
        if (last)
            hand_check_all(hand);
    }
}

void play_round(const struct sheet *sheet, struct hand *hand)
{
    struct answer answer;
    for (uint32_t number = 1; number <= sheet->task.count; number++) {
        if (hand->blocks[number].bytes.start != 0)
            make_call(hand, &(struct call){.kind = CALL_FREE, .block = number}, PLAY_CHECKED,
                      &answer);
        hand_drop(hand, number);
    }
    for (size_t i = 0; i < sheet->task.count; i++)
        make_call(hand, &sheet->calls[i], PLAY_CHECKED, &answer);
}

/* Every other block is freed again, for an allocator that lets go of a freed block only when more
 * have come. */
void play_drain(struct sheet *sheet)
{
    const struct task task = sheet->task;
    struct drain *drain = &sheet->progress.drain;
    size_t obtained = subject_bytes_obtained();
    for (void *last = NULL;
         drain->requests < MOST_DRAINED / task.drain_size && !play_time_is_up(sheet);
         drain->requests++) {
        sheet->progress.beats++;
        void *block =
            subject_call(&(struct call){CALL_ALLOCATE, 0, task.drain_size, 1}, NULL, NULL);
        drain->ran_out = block == NULL;
        drain->reused = subject_bytes_obtained() < obtained ||
                        ((uintptr_t)block < task.freed.end &&
                         (uintptr_t)block + task.drain_size > task.freed.start && block != NULL);
        if (drain->ran_out || drain->reused)
            return;
        drain->growths += subject_bytes_obtained() > obtained;
        if (drain->growths > 1 && drain->requests > ENOUGH_REQUESTS)
            return;
        obtained = subject_bytes_obtained();
        if (last != NULL)
            subject_call(&(struct call){.kind = CALL_FREE}, last, NULL);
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
static void race_through(struct sheet *sheet, void **blocks)
{
    for (const struct call *call = sheet->calls; call < sheet->calls + sheet->task.count; call++) {
        void **block = &blocks[call->block];
        if (call->kind == CALL_FREE && *block == NULL)
            continue;
        void *result = subject_call(call, *block, NULL);
        if (result != NULL || call->kind == CALL_FREE)
            *block = result;
    }
    sheet->progress.beats++;
}

/* The first round pays for fresh pages, and does not count. */
void play_timed(struct sheet *sheet)
{
    void **blocks = system_map((sheet->task.count + 1) * sizeof *blocks);
    race_through(sheet, blocks);
    sheet->progress.ticks = 0;
    size_t calls = 0;
    double start = processor_nanoseconds();
    do {
        race_through(sheet, blocks);
        calls += sheet->task.count;
    } while (!play_time_is_up(sheet));
    sheet->progress.nanoseconds = (processor_nanoseconds() - start) / (double)calls;
}
