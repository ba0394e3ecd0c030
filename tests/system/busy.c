/* What is done for speed loses no finding: the routine call, short stacks, and a fork's child. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define OFF "--fence=off"
#define NOW "at-access"
#define LATER "later"

enum { CHILD_FAILED = 77 };

static const struct scenario program = {.program = "busy"};

static const struct expectation late[] = {
    {"late_overflow", OFF, "heap-overflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"late_underflow", OFF, "heap-underflow", LATER, ABORTED, MARKS_LIVE, 10},
    {"late_header", OFF, "corrupted-header", LATER, ABORTED, MARKS_LIVE, 10},
    {"late_interior_pointer", OFF, "invalid-free", NOW, ABORTED, MARKS_LIVE, 40},
    {"late_write_met_at_reuse", OFF " --quarantine=64K", "use-after-free", LATER, ABORTED,
     MARKS_FREED, 10},
};

TEST_EACH(a_routine_call_checks_its_block, COUNT_OF(late))
{
    assert_as_expected(program, late[_i]);
}

static size_t frames_of_late_bug(const char *name, const char *flags)
{
    struct expectation expected = {name, flags, "double-free", NOW, ABORTED, MARKS_FREED, 24};
    return json_array_size(member(assert_as_expected(program, expected), "stacks.alloc"));
}

TEST(a_late_bug_in_a_recursion_has_its_lines_and_a_short_stack)
{
    ck_assert_uint_eq(frames_of_late_bug("late_in_a_recursion", ""), 3);
}

TEST(a_recursion_with_very_many_calls_keeps_only_the_line)
{
    ck_assert_uint_eq(frames_of_late_bug("late_in_a_wide_recursion", ""), 1);
}

TEST(asking_for_more_frames_keeps_the_recursion)
{
    ck_assert_uint_gt(frames_of_late_bug("late_in_a_recursion", "--frames=20"), 3);
}

TEST(a_late_bug_in_a_crowded_store_has_its_lines_and_a_short_stack)
{
    size_t frames = frames_of_late_bug("late_in_a_crowded_store", "");
    ck_assert(frames >= 4 && frames <= 8);
}

TEST(a_late_bug_at_a_busy_site_has_its_lines_and_its_own_callers)
{
    struct expectation expected = {
        "late_behind_wrappers", "", "double-free", NOW, ABORTED, MARKS_FREED, 4};
    json_t *stack = member(assert_as_expected(program, expected), "stacks.alloc");
    json_t *last = json_array_get(stack, json_array_size(stack) - 1);
    ck_assert_str_eq(string_at(last, "function"), "make_other_table");
}

TEST(a_busy_sites_leak_is_one_report_and_any_frame_can_suppress_it)
{
    struct scenario scenario = {"busy", .name = "leaks_from_first_to_last"};
    assert_contains(run_wrong(scenario).err, "800000 bytes in 200000 blocks were never freed");
    scenario.before = "echo leak:leaks_from_first_to_last > outer.supp;";
    scenario.options = "--suppressions=outer.supp";
    assert_silent(run_wrong(scenario));
}

enum { LARGE = 64 * 1024, MARKS_OF_BLOCK = MARK_ALLOC | MARK_FREE };

static const struct expectation large[] = {
    {"early_write_inside_a_large_freed_block", OFF, "use-after-free", LATER, ABORTED,
     MARKS_OF_BLOCK, LARGE},
    {"late_write_at_the_start_of_a_large_freed_block", OFF, "use-after-free", LATER, ABORTED,
     MARKS_OF_BLOCK, LARGE},
    {"late_write_at_the_end_of_a_large_freed_block", OFF, "use-after-free", LATER, ABORTED,
     MARKS_OF_BLOCK, LARGE},
    {"late_writes_inside_large_freed_blocks", OFF, "use-after-free", LATER, ABORTED, MARKS_OF_BLOCK,
     LARGE},
    {"late_overflow_of_a_large_block", OFF, "heap-overflow", LATER, ABORTED, MARK_ALLOC, LARGE},
};

TEST_EACH(a_busy_sites_large_blocks_are_still_checked, COUNT_OF(large))
{
    assert_as_expected(program, large[_i]);
}

TEST(a_partly_filled_block_holds_no_old_poison)
{
    assert_silent(run_corrected(
        (struct scenario){"busy", .name = "large_blocks_hold_no_old_poison", .options = OFF}));
}

TEST(threads_do_not_multiply_the_quarantine)
{
    assert_silent(run_corrected((struct scenario){"busy", .name = "threads_share_the_quarantine"}));
}

static const struct expectation forks[] = {
    {"child_damages_an_inherited_block", "", "heap-overflow", LATER, CHILD_FAILED, MARK_ALLOC, 10},
    {"child_leaks_beside_inherited_blocks", "", "leak", LATER, CHILD_FAILED, MARK_ALLOC, 10},
    {"child_damages_a_block_and_forks", "", "heap-overflow", LATER, CHILD_FAILED, MARK_ALLOC, 10},
    {"parent_damages_a_block_before_forks", "", "heap-overflow", LATER, ABORTED, MARK_ALLOC, 10},
};

TEST_EACH(damage_around_a_fork_is_reported_by_the_process_that_did_it, COUNT_OF(forks))
{
    assert_as_expected(program, forks[_i]);
}
