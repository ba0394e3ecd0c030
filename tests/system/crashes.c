/* A crash is explained, and keeps its own signal. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define NOW "at-access"

static const struct expectation crashes[] = {
    {"member_of_null", "", "null-dereference", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"null_given_to_libc", "", "null-dereference", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"index_into_failed_allocation", "", "null-dereference", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"call_through_null", "", "null-dereference", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"number_as_pointer", "", "wild-access", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"text_as_pointer", "", "wild-access", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"write_to_literal", "", "wild-access", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"pointer_from_fresh_block", "", "uninitialized-read", NOW, SEGFAULTED, MARKS_LIVE, 16},
    {"fresh_pointer_given_to_libc", "", "uninitialized-read", NOW, SEGFAULTED, MARKS_LIVE, 16},
    {"fresh_function_called", "", "uninitialized-read", NOW, SEGFAULTED, MARKS_LIVE, 8},
    {"pointer_from_freed_block", "--fence=off", "use-after-free", NOW, SEGFAULTED, MARKS_FREED, 16},
    {"pointer_from_past_the_end", "", "heap-overflow", NOW, SEGFAULTED, MARKS_LIVE, 24},
    {"pointer_from_past_the_end", "--fence=off", "heap-overflow", NOW, SEGFAULTED, MARKS_LIVE, 24},
    {"pointer_from_before_the_start", "", "heap-underflow", NOW, SEGFAULTED, MARKS_LIVE, 8},
    {"endless_recursion", "", "stack-exhaustion", NOW, SEGFAULTED, 0, NO_BLOCK},
    {"endless_recursion_in_thread", "", "stack-exhaustion", NOW, SEGFAULTED, 0, NO_BLOCK},
    {"endless_recursion_in_c11_thread", "", "stack-exhaustion", NOW, SEGFAULTED, 0, NO_BLOCK},
    {"endless_recursion_that_allocates", "", "stack-exhaustion", NOW, SEGFAULTED, 0, NO_BLOCK},
    {"huge_local_array", "", "stack-exhaustion", NOW, SEGFAULTED, MARK_FAULT, NO_BLOCK},
    {"own_handlers", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 16},
};

TEST_EACH(a_crash_is_explained, COUNT_OF(crashes))
{
    assert_as_expected((struct scenario){.program = "crashes", .before = "ulimit -s 8192;"},
                       crashes[_i]);
}

TEST(a_signal_that_was_sent_is_no_finding)
{
    struct scenario scenario = {.program = "crashes", .name = "signal_sent_by_hand"};
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    ck_assert_int_eq(outcome.status, SEGFAULTED);
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}

TEST(a_crash_in_the_arena_is_traced_to_the_damage_before_it)
{
    struct scenario scenario = {"crashes", "crash_after_an_overflow", "--arena=1M", NULL, NULL};
    assert_silent(run_corrected(scenario));
    assert_marked_line(only_finding(run_wrong(scenario), "heap-overflow"), scenario, "alloc");
}
