/* Deadlocks, circles of lock orders and misused locks, in programs that were not rebuilt. */
#include "base/options.h"
#include "tests/support/expectation.h"

static struct scenario named(const char *name, const char *flags)
{
    return (struct scenario){.program = "locks", .name = name, .options = flags};
}

static const struct {
    const char *name, *hint, *words;
    size_t others;
} deadlocks[] = {
    {"circle_while_another_runs", "one-lock-order", "holding second, taken at", 1},
    {"reader_asks_to_write", "locked-twice", "holding table for reading", 0},
    {"last_other_thread_ends", "never-woken", "the condition variable changed", 0},
    {"barrier_for_too_many", "never-woken", "all 2 threads wait", 1},
    {"lone_thread_awaits_a_post", "never-woken", "the semaphore posted", 0},
};

TEST_EACH(a_deadlock_ends_the_program_with_no_option, COUNT_OF(deadlocks))
{
    struct scenario scenario = named(deadlocks[_i].name, NULL);
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, "deadlock");
    assert_marked_line(finding, scenario, "fault");
    ck_assert_int_eq(outcome.status, STATUS_TIMED_OUT);
    ck_assert_uint_eq(json_array_size(member(finding, "threads")), deadlocks[_i].others);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), deadlocks[_i].hint);
    assert_contains(outcome.err, deadlocks[_i].words);
    ck_assert_str_eq(outcome.out, _i == 0 ? "so far" : "");
}

static const char *const harmless[] = {
    "holder_sleeps",
    "handler_posts",
    "timer_thread_posts",
    "other_process_posts",
    "errors_and_forks_that_are_allowed",
};

TEST_EACH(what_can_still_go_on_is_not_accused, COUNT_OF(harmless))
{
    assert_silent(run_corrected(named(harmless[_i], NULL)));
}

static const char *const orders[] = {"orders_in_phases", "orders_under_a_gate",
                                     "orders_with_one_seat_empty",
                                     "orders_of_a_new_lock_in_an_old_place"};

TEST_EACH(opposite_orders_are_told_only_if_they_can_meet, COUNT_OF(orders))
{
    assert_silent(run_corrected(named(orders[_i], NULL)));
    struct outcome outcome = run_wrong(named(orders[_i], NULL));
    json_t *finding = only_finding(outcome, "lock-order");
    ck_assert_int_eq(outcome.status, 0);
    ck_assert_str_eq(string_at(finding, "threads.0.stack.0.function"), "take_two");
}

static const struct {
    const char *name, *words;
} misuses[] = {
    {"unlocked_twice", "mtx_unlock was given lock #1, which no thread holds"},
    {"destroyed_while_read", "table, which is still held"},
    {"locked_when_destroyed", "first, which has been destroyed"},
    {"read_when_destroyed", "table, which has been destroyed"},
    {"signalled_when_destroyed", "changed, which has been destroyed"},
    {"freed_while_held", "free was given a block that contains"},
    {"joined_twice", "thread 0 (main) joined thread 1 at"},
    {"joined_when_detached", "thread 0 (main) detached thread 1 at"},
    {"destroyed_while_awaited", "thread 1 (await_ready) waits for a signal"},
};

TEST_EACH(a_misuse_is_told_at_its_call, COUNT_OF(misuses))
{
    struct scenario scenario = named(misuses[_i].name, "--threads=error");
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, "lock-misuse"), scenario, "fault");
    assert_contains(outcome.err, misuses[_i].words);
    ck_assert_int_eq(outcome.status, ABORTED);
}

TEST(a_misuse_is_a_warning_unless_the_option_says_otherwise)
{
    struct outcome outcome = run_wrong(named("unlocked_twice", NULL));
    ck_assert_str_eq(string_at(only_finding(outcome, "lock-misuse"), "severity"), "warning");
    ck_assert_int_eq(outcome.status, 0);
    assert_silent(run_wrong(named("unlocked_twice", "--threads=off")));
}

TEST(a_use_after_free_names_the_thread_that_freed)
{
    struct outcome outcome = run_wrong(named("freed_by_another", NULL));
    only_finding(outcome, "use-after-free");
    assert_contains(outcome.err, "The block was freed by thread 1 (release).");
}
