/* The options timeout, interrupt and handles. */
#include "base/options.h"
#include "tests/support/expectation.h"

static struct scenario named(const char *name, const char *flags)
{
    return (struct scenario){.program = "endings", .name = name, .options = flags};
}

static const char *const loops[] = {"loop_with_all_out_of_reach", "loop_that_allocates"};

TEST_EACH(a_loop_is_ended_and_its_output_kept, COUNT_OF(loops))
{
    assert_silent(run_corrected(named(loops[_i], "--timeout=20")));
    struct outcome outcome = run_wrong(named(loops[_i], "--timeout=1"));
    only_finding(outcome, "hang");
    ck_assert_int_eq(outcome.status, STATUS_TIMED_OUT);
    ck_assert_str_eq(outcome.out, "so far");
    assert_contains(outcome.err, "endings.c:");
    ck_assert(_i == 0 || strcmp(read_file("data"), "kept") == 0);
}

TEST(a_deadlock_shows_each_thread)
{
    struct scenario scenario = named("deadlock", "--timeout=1 --threads=off");
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, "hang");
    assert_marked_line(finding, scenario, "fault");
    ck_assert_uint_eq(json_array_size(member(finding, "threads")), 1);
    assert_contains(outcome.err, "in eat_left_first");
    assert_contains(outcome.err, "waits for a lock");
    ck_assert_int_eq(outcome.status, STATUS_TIMED_OUT);
    ck_assert_str_eq(outcome.out, "so far");
}

TEST(a_child_ends_with_its_parent)
{
    struct outcome outcome = run_wrong(named("child_loops", "--timeout=1"));
    ck_assert_int_eq(outcome.status, STATUS_TIMED_OUT);
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    assert_contains(outcome.err, "spin_if_wrong");
}

TEST(a_pipe_that_nobody_reads_holds_back_no_report)
{
    struct outcome outcome =
        run("mkfifo pipe; exec heapguard run --timeout=1 %s flood wrong 1<>pipe",
            scenario_program(named(NULL, NULL)));
    only_finding(outcome, "hang");
    ck_assert_int_eq(outcome.status, STATUS_TIMED_OUT);
    assert_contains(outcome.err, "endings.c:");
}

TEST(a_program_that_ends_in_time_notices_no_timeout)
{
    assert_silent(run_corrected(named("notices_nothing", "--timeout=20")));
}

static const struct {
    const char *name, *kind;
    int signal;
} interruptions[] = {
    {"interrupted_with_a_leak", "leak", SIGINT},
    {"terminated_inside_malloc", "leak", SIGTERM},
    {"interrupted_with_damage", "heap-overflow", SIGINT},
};

TEST_EACH(an_interrupted_program_is_checked_and_keeps_its_signal, COUNT_OF(interruptions))
{
    (void)signal(SIGINT, SIG_DFL); /* a shell ignores it for a job in the background */
    struct scenario scenario = named(interruptions[_i].name, "--interrupt");
    struct outcome corrected = run_corrected(scenario);
    ck_assert_int_eq(corrected.status, 128 + interruptions[_i].signal);
    ck_assert_uint_eq(json_array_size(corrected.findings), 0);

    struct outcome outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, interruptions[_i].kind), scenario, "alloc");
    ck_assert_int_eq(outcome.status, corrected.status);
    ck_assert_uint_eq(json_array_size(run_wrong(named(scenario.name, NULL)).findings), 0);
}

TEST(an_interruption_that_the_program_handles_is_its_own)
{
    (void)signal(SIGINT, SIG_DFL);
    assert_silent(run_corrected(named("handles_its_interruption", "--interrupt")));
}

static const struct {
    const char *name, *words;
    long count;
} left_open[] = {
    {"descriptors_in_a_loop", "open on /dev/null", 3},
    {"file", "Call fclose", 1},
    {"directory", "Call closedir", 1},
    {"one_end_of_a_pipe", "Call close", 1},
};

TEST_EACH(what_is_left_open_is_told_once_at_its_line, COUNT_OF(left_open))
{
    struct scenario scenario = named(left_open[_i].name, "--handles --leaks=all");
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, "descriptor-leak");
    ck_assert_int_eq(outcome.status, FINDINGS_STATUS);
    ck_assert_int_eq(number_at(finding, "descriptor.count"), left_open[_i].count);
    assert_marked_line(finding, scenario, "alloc");
    assert_contains(outcome.err, left_open[_i].words);
}

TEST(descriptors_count_only_on_request_and_never_if_inherited)
{
    assert_silent(run_wrong(named("descriptors_in_a_loop", NULL)));
    struct scenario scenario = named("file", "--handles");
    scenario.before = "exec 7</dev/null;";
    assert_silent(run_corrected(scenario));
}
