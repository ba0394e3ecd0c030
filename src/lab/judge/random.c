#include "lab/judge/random.h"

#include "cli/complain.h"

#include <stdlib.h>

enum { PERCENT = 100, WORD = 8, CROWD = 1100, CROWD_SIZE = 24 };
enum { WORKLOAD_CALLS = 2000, WORKLOAD_BLOCKS = 100, WORKLOAD_SIZE = 512, WORKLOAD_SHARE = 32 };
enum { SMALL_ONLY = 1024 };

/* From 0 to `sides` - 1. */
static size_t roll(struct dice *dice, size_t sides)
{
    dice->state += 0x9E3779B97F4A7C15;
    return mix(dice->state, dice->state ^ 0xBF58476D1CE4E5B9) % sides;
}

/* From 1 to `most`, with each power of two about as likely as any other. */
static size_t roll_size(struct dice *dice, size_t most)
{
    size_t limit = max_size(most >> roll(dice, log2_of(most) + 1), WORD);
    return 1 + roll(dice, min_size(limit, most));
}

/* A sequence, and the numbers of its live blocks. */
struct maker {
    struct dice *dice;
    struct sequence sequence;
    uint32_t *live;
    size_t live_count;
};

static struct maker maker_for(struct dice *dice, size_t blocks)
{
    return (struct maker){.dice = dice, .live = allocated(blocks * sizeof(uint32_t))};
}

static void add_block(struct maker *maker, struct call call)
{
    maker->live[maker->live_count++] = sequence_add(&maker->sequence, call);
}

static void free_any(struct maker *maker)
{
    uint32_t *block = &maker->live[roll(maker->dice, maker->live_count)];
    sequence_free(&maker->sequence, *block);
    *block = maker->live[--maker->live_count];
}

static struct sequence finish(struct maker *maker)
{
    while (maker->live_count > 0)
        free_any(maker);
    free(maker->live);
    return maker->sequence;
}

/* How often each kind of call comes, in percent. The rest are plain requests. */
static const struct {
    enum call_kind kind;
    size_t share;
} shares[] = {
    {CALL_FREE, 35}, {CALL_RESIZE, 15}, {CALL_ZEROED, 10}, {CALL_SHOW, 3}, {CALL_POLICY, 3}};

static enum call_kind roll_kind(struct dice *dice, size_t left_out)
{
    size_t point = roll(dice, PERCENT);
    for (size_t i = 0; i < COUNT_OF(shares); point -= shares[i++].share)
        if (point < shares[i].share)
            return shares[i].kind == CALL_FREE || !(left_out >> i & 1) ? shares[i].kind : CALL_FREE;
    return CALL_ALLOCATE;
}

struct sequence random_sequence(struct dice *dice, const struct allocator *allocator,
                                size_t largest, size_t length)
{
    const size_t mosts[] = {64, 256, 2000, largest / 16, largest / 4};
    size_t most = max_size(min_size(mosts[roll(dice, COUNT_OF(mosts))], largest), 1);
    size_t left_out = roll(dice, 1 << COUNT_OF(shares));
    size_t multiple = roll(dice, 2) == 0 ? 1 : WORD;
    struct maker maker = maker_for(dice, length);
    while (maker.sequence.count < length) {
        struct call call = {roll_kind(dice, left_out), .count = 1};
        call.size = min_size(align_up(roll_size(dice, most), multiple), largest);
        if (call.kind == CALL_POLICY)
            call.size = roll(dice, POLICY_COUNT);
        if (!allocator_can(allocator, &call) ||
            (maker.live_count == 0 && (call.kind == CALL_FREE || call.kind == CALL_RESIZE)))
            continue;
        if (call.kind == CALL_RESIZE)
            call.block = maker.live[roll(dice, maker.live_count)];
        if (call.kind == CALL_FREE)
            free_any(&maker);
        else if (call.kind == CALL_ALLOCATE || call.kind == CALL_ZEROED)
            add_block(&maker, call);
        else
            sequence_add(&maker.sequence, call);
    }
    struct sequence sequence = finish(&maker);
    sequence_allocate(&sequence, largest);
    return sequence;
}

struct sequence random_crowd(struct dice *dice, size_t largest)
{
    struct maker maker = maker_for(dice, CROWD);
    while (maker.live_count < CROWD)
        add_block(&maker, (struct call){CALL_ALLOCATE, .size = min_size(CROWD_SIZE, largest)});
    struct sequence sequence = finish(&maker);
    sequence_allocate(&sequence, largest);
    return sequence;
}

struct sequence random_workload(size_t largest)
{
    size_t most = largest <= SMALL_ONLY ? largest : largest / WORKLOAD_SHARE;
    most = min_size(most, WORKLOAD_SIZE);
    struct dice dice = {0};
    struct maker maker = maker_for(&dice, 2 * WORKLOAD_BLOCKS);
    while (maker.sequence.count + maker.live_count < WORKLOAD_CALLS)
        if (roll(&dice, 2 * WORKLOAD_BLOCKS) < maker.live_count)
            free_any(&maker);
        else
            add_block(&maker, (struct call){CALL_ALLOCATE, .size = roll_size(&dice, most)});
    return finish(&maker);
}
