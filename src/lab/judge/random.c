#include "lab/judge/random.h"

#include <stdlib.h>

enum { PERCENT = 100, WORD = 8, MANY_BLOCKS = 1100, SIZE_OF_MANY = 24 };
enum { BENCHMARK_CALLS = 2000, BENCHMARK_BLOCKS = 100, BENCHMARK_SIZE = 512, BENCHMARK_SHARE = 32 };
enum { SMALL_ONLY = 1024 };

/* From 0 to `sides` - 1. */
static size_t random_below(struct rng *rng, size_t sides)
{
    rng->state += 0x9E3779B97F4A7C15;
    return mix(rng->state, rng->state ^ 0xBF58476D1CE4E5B9) % sides;
}

/* From 1 to `most`, with each power of two about as likely as any other. */
static size_t random_size(struct rng *rng, size_t most)
{
    size_t limit = max_size(most >> random_below(rng, log2_of(most) + 1), WORD);
    return 1 + random_below(rng, min_size(limit, most));
}

/* A sequence, and the numbers of its live blocks. */
struct generator {
    struct rng *rng;
    struct sequence sequence;
    uint32_t *live;
    size_t live_count;
};

static struct generator generator_for(struct rng *rng, size_t blocks)
{
    return (struct generator){.rng = rng, .live = allocated(blocks * sizeof(uint32_t))};
}

static void add_block(struct generator *generator, struct call call)
{
    generator->live[generator->live_count++] = sequence_add(&generator->sequence, call);
}

static void free_any(struct generator *generator)
{
    uint32_t *block = &generator->live[random_below(generator->rng, generator->live_count)];
    sequence_add_free(&generator->sequence, *block);
    *block = generator->live[--generator->live_count];
}

static struct sequence finish(struct generator *generator)
{
    while (generator->live_count > 0)
        free_any(generator);
    free(generator->live);
    return generator->sequence;
}

/* How often each kind of call comes, in percent. The rest are plain requests. */
static const struct {
    enum call_kind kind;
    size_t share;
} shares[] = {
    {CALL_FREE, 35}, {CALL_RESIZE, 15}, {CALL_ZEROED, 10}, {CALL_SHOW, 3}, {CALL_POLICY, 3}};

static enum call_kind random_kind(struct rng *rng, size_t left_out)
{
    size_t point = random_below(rng, PERCENT);
    for (size_t i = 0; i < COUNT_OF(shares); point -= shares[i++].share)
        if (point < shares[i].share)
            return shares[i].kind == CALL_FREE || !(left_out >> i & 1) ? shares[i].kind : CALL_FREE;
    return CALL_ALLOCATE;
}

struct sequence random_sequence(struct rng *rng, const struct api *api, size_t largest,
                                size_t length)
{
    const size_t mosts[] = {64, 256, 2000, largest / 16, largest / 4};
    size_t most = max_size(min_size(mosts[random_below(rng, COUNT_OF(mosts))], largest), 1);
    size_t left_out = random_below(rng, 1 << COUNT_OF(shares));
    size_t multiple = random_below(rng, 2) == 0 ? 1 : WORD;
    struct generator generator = generator_for(rng, length);
    while (generator.sequence.count < length) {
        struct call call = {random_kind(rng, left_out), .count = 1};
        call.size = min_size(align_up(random_size(rng, most), multiple), largest);
        if (call.kind == CALL_POLICY)
            call.size = random_below(rng, POLICY_COUNT);
        if (!api_can(api, &call) ||
            (generator.live_count == 0 && (call.kind == CALL_FREE || call.kind == CALL_RESIZE)))
            continue;
        if (call.kind == CALL_RESIZE)
            call.block = generator.live[random_below(rng, generator.live_count)];
        if (call.kind == CALL_FREE)
            free_any(&generator);
        else if (call.kind == CALL_ALLOCATE || call.kind == CALL_ZEROED)
            add_block(&generator, call);
        else
            sequence_add(&generator.sequence, call);
    }
    struct sequence sequence = finish(&generator);
    sequence_add_allocate(&sequence, largest);
    return sequence;
}

struct sequence random_many_blocks(struct rng *rng, size_t largest)
{
    struct generator generator = generator_for(rng, MANY_BLOCKS);
    while (generator.live_count < MANY_BLOCKS)
        add_block(&generator,
                  (struct call){CALL_ALLOCATE, .size = min_size(SIZE_OF_MANY, largest)});
    struct sequence sequence = finish(&generator);
    sequence_add_allocate(&sequence, largest);
    return sequence;
}

struct sequence random_benchmark(size_t largest)
{
    size_t most = largest <= SMALL_ONLY ? largest : largest / BENCHMARK_SHARE;
    most = min_size(most, BENCHMARK_SIZE);
    struct rng rng = {0};
    struct generator generator = generator_for(&rng, 2 * BENCHMARK_BLOCKS);
    while (generator.sequence.count + generator.live_count < BENCHMARK_CALLS)
        if (random_below(&rng, 2 * BENCHMARK_BLOCKS) < generator.live_count)
            free_any(&generator);
        else
            add_block(&generator, (struct call){CALL_ALLOCATE, .size = random_size(&rng, most)});
    return finish(&generator);
}
