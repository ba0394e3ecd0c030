/* What the allocator finds by itself: damage, bad frees and fence hits. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#include <string.h>

#define OFF "--fence=off"
#define NOW "at-access"
#define LATER "later"

static const struct scenario program = {.program = "misuse"};

static const struct expectation damage[] = {
    {"overflow_found_at_the_next_free", "", "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"overflow_found_at_the_next_free", OFF, "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"overflow_found_at_the_next_free", "--watch=-2", "heap-overflow", LATER, ABORTED, MARKS_LIVE,
     10},
    {"underflow_found_at_the_next_free", "", "heap-underflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"underflow_found_at_the_next_free", OFF, "heap-underflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"write_after_free_found_at_the_next_free", OFF, "use-after-free", LATER, ABORTED, MARKS_FREED,
     10},
    {"header_overwritten", OFF, "corrupted-header", LATER, ABORTED, MARKS_LIVE, 10},
    {"link_overwritten", OFF, "corrupted-free-list", LATER, ABORTED, MARKS_FREED, 10},
    {"run_on_into_the_neighbour", OFF, "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"run_back_into_the_neighbour", OFF, "heap-underflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"run_on_into_the_neighbour", OFF " --keep-going", "heap-overflow", LATER, FINDINGS_STATUS,
     MARKS_LIVE, 10},
    {"link_overwritten", OFF " --keep-going", "corrupted-free-list", LATER, FINDINGS_STATUS,
     MARKS_FREED, 10},
    {"damage_met_by_the_slow_walk", "", "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"damage_met_by_the_slow_walk", OFF, "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"damage_met_by_the_full_walk", "--walk=full", "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"damage_left_for_exit", "", "heap-overflow", LATER, ABORTED, MARK_ALLOC, 10},
    {"damage_left_for_quick_exit", "", "heap-overflow", LATER, ABORTED, MARK_ALLOC, 10},
    {"damage_left_for_exec", "", "heap-overflow", LATER, ABORTED, MARK_ALLOC, 10},
    {"damage_left_for_abort", "", "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"damage_left_for_a_division_by_zero", "", "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"index_far_below_zero", "", "heap-underflow", LATER, ABORTED, MARKS_LIVE, 104},
    {"one_row_too_many_freed", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 24},
    {"freed_twice", "", "double-free", NOW, ABORTED, MARKS_FREED, 10},
    {"freed_twice", OFF " --quarantine=0", "double-free", NOW, ABORTED, MARKS_FREED, 10},
    {"freed_block_resized", "", "double-free", NOW, ABORTED, MARKS_FREED, 10},
    {"large_block_freed_twice", "", "double-free", NOW, ABORTED, MARKS_FREED, 5 << 20},
    {"interior_pointer_freed", "", "invalid-free", NOW, ABORTED, MARKS_LIVE, 10},
    {"stack_freed", "", "invalid-free", NOW, ABORTED, MARK_FAULT, NO_BLOCK},
    {"global_freed", "", "invalid-free", NOW, ABORTED, MARK_FAULT, NO_BLOCK},
    {"wild_pointer_freed", "", "invalid-free", NOW, ABORTED, MARK_FAULT, NO_BLOCK},
    {"unset_pointer_freed", "", "uninitialized-read", NOW, ABORTED, MARKS_LIVE, 8},
};

TEST_EACH(damage_and_bad_frees_are_reported, COUNT_OF(damage))
{
    assert_as_expected(program, damage[_i]);
}

TEST(a_bad_link_is_met_sooner_than_a_bad_block)
{
    assert_as_expected(program, (struct expectation){"link_damaged_in_a_large_heap", OFF,
                                                     "corrupted-free-list", LATER, ABORTED,
                                                     MARKS_FREED, 100});
}

TEST(a_link_is_checked_after_it_has_left_its_list)
{
    assert_as_expected(program, (struct expectation){"link_damaged_out_of_the_lists",
                                                     OFF " --quarantine=64K", "corrupted-free-list",
                                                     LATER, ABORTED, MARK_ALLOC | MARK_FREE, 100});
}

TEST(the_quarantine_keeps_a_freed_block_from_reuse)
{
    assert_as_expected(program,
                       (struct expectation){"write_after_the_size_is_asked_for_again", OFF,
                                            "use-after-free", LATER, ABORTED, MARKS_FREED, 10});
}

static const struct expectation fence_hits[] = {
    {"read_past_the_fence", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 32},
    {"read_after_free", "", "use-after-free", NOW, ABORTED, MARKS_FREED, 32},
    {"read_past_a_large_block", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 3 << 20},
    {"rare_site_after_a_million", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 32},
    {"rare_site_after_many_stacks", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 32},
    {"any_block_of_a_busy_site", "--fence=all", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 32},
    {"one_byte_past_block_two", "--watch=2", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 5},
    {"one_byte_before_block_two", "--watch=-2 " OFF, "heap-underflow", NOW, ABORTED, MARKS_LIVE, 5},
};

TEST_EACH(a_fence_stops_the_guilty_line, COUNT_OF(fence_hits))
{
    assert_as_expected(program, fence_hits[_i]);
}

static struct scenario with_mprotect(struct scenario scenario)
{
    must_run("cc -shared -fPIC \"$SOURCE/tests/programs/ignore_guard_advice.c\" -o ignore.so");
    scenario.before = "export LD_PRELOAD=./ignore.so;";
    return scenario;
}

TEST_EACH(fences_work_by_mprotect_too, COUNT_OF(fence_hits))
{
    assert_as_expected(with_mprotect(program), fence_hits[_i]);
}

TEST(canaries_take_over_when_mappings_run_low)
{
    assert_as_expected(with_mprotect((struct scenario){.program = "capacity"}),
                       (struct expectation){"more_blocks_than_mappings", "--fence=all",
                                            "heap-overflow", LATER, ABORTED, 0, 10});
}

TEST(keep_going_reports_each_mistake_once_and_finishes)
{
    static const char *const kinds[] = {"heap-overflow", "use-after-free", "double-free"};
    struct outcome outcome = run_wrong((struct scenario){
        .program = "misuse", .name = "three_mistakes", .options = "--keep-going"});
    ck_assert_int_eq(outcome.status, FINDINGS_STATUS);
    assert_contains(outcome.out, "reached the end");
    ck_assert_uint_eq(json_array_size(outcome.findings), COUNT_OF(kinds));
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        ck_assert_str_eq(string_at(json_array_get(outcome.findings, i), "kind"), kinds[i]);
}

static const char *const large_pages[] = {"16384", "65536"};

TEST_EACH(pages_may_be_large, COUNT_OF(large_pages))
{
    must_run("cc -shared -fPIC -DPAGE=%s \"$SOURCE/tests/programs/large_pages.c\" -o pages.so",
             large_pages[_i]);
    struct scenario scenario = {.program = "misuse", .before = "export LD_PRELOAD=./pages.so;"};
    for (size_t i = 0; i < COUNT_OF(fence_hits); i++)
        if (strcmp(fence_hits[i].options, "--fence=all") != 0)
            assert_as_expected(scenario, fence_hits[i]);
    assert_as_expected(scenario, damage[0]);
}
