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
