#include "tests/models/arena_model_damage.h"
#include "tests/support/test.h"

enum { SEEDS = 12, RUNS = 10, CHOICES = 2000 };

static void run_seeded(unsigned seed, void (*step)(void))
{
    for (int run = 0; run < RUNS; run++) {
        uint8_t choices[CHOICES];
        for (size_t i = 0; i < CHOICES; i++)
            choices[i] = (uint8_t)(rand_r(&seed) >> 8);
        model_run(choices, CHOICES, step);
        ck_assert_uint_gt(model.clock, CHOICES / 50);
    }
}

TEST_EACH(the_arena_places_every_block_where_the_model_does, SEEDS)
{
    run_seeded((unsigned)_i, model_step);
}

TEST_EACH(each_damaged_guard_byte_gives_the_right_finding, SEEDS)
{
    run_seeded((unsigned)_i, model_step_with_damage);
}
