/* What becomes of a finding: where it goes, how often, and how the program ends. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

#include <stdio.h>

#define HEADING "heapguard: double free:"

static struct outcome run_with(const char *name, const char *options)
{
    return run_wrong((struct scenario){.program = "reporting", name, options});
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++)
        count++;
    return count;
}

TEST(a_finding_flushes_stdout_and_aborts)
{
    struct outcome outcome = run_with("one_finding", "");
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_str_eq(outcome.out, "unfinished");
    const char *program = scenario_program((struct scenario){.program = "reporting"});
    assert_contains(run("heapguard run %s one_finding wrong 2>&1", program).out,
                    "unfinished\n" HEADING);
}

TEST(exit_code_replaces_every_ending)
{
    ck_assert_int_eq(run_with("one_finding", "--exit-code=7").status, 7);
    ck_assert_int_eq(run_with("one_finding", "--exit-code=7 --keep-going").status, 7);
    ck_assert_int_eq(run_with("many_leaks", "--exit-code=0").status, 0);
    ck_assert_int_eq(
        run_wrong((struct scenario){.program = "variables", "scalars", "--exit-code=7"}).status, 7);
}

TEST(the_program_notices_nothing_of_a_report)
{
    ck_assert_str_eq(run_with("one_finding", "--keep-going --log=log").out,
                     "unfinished errno kept, descriptor 3\n");
    ck_assert_str_eq(run_with("watches_for_children", "--keep-going").out,
                     "signals 0, children -1\n");
    ck_assert_str_eq(run_with("child_after_a_finding", "--keep-going").out, "child 0\n");
}

TEST(keep_going_reports_each_distinct_finding_once)
{
    struct outcome outcome = run_with("repeats", "--keep-going");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    only_finding(run_with("many_threads", "--keep-going"), "double-free");
}

TEST(findings_beyond_the_limit_are_counted_and_still_logged)
{
    FILE *file = fopen("many.c", "w");
    fputs("#include <stdlib.h>\nint main(void) { int local;\n", file);
    for (int i = 0; i < 103; i++)
        fputs("free(&local);\n", file);
    fputs("}\n", file);
    fclose(file);
    struct outcome outcome = run("gcc -g -w many.c && heapguard run --keep-going ./a.out");
    ck_assert_uint_eq(json_array_size(outcome.findings), 103);
    ck_assert_uint_eq(count_of(outcome.err, "heapguard: invalid free:"), 100);
    assert_contains(outcome.err, "3 more findings not shown");
}

TEST(leaks_beyond_the_limit_are_counted_and_still_logged)
{
    struct outcome outcome = run(
        "{ echo '#include <stdlib.h>'; echo 'int main(void) {'; yes 'malloc(10);' | head -n 100; "
        "echo '}'; } > many.c && gcc -g -w -fno-builtin many.c && heapguard run ./a.out");
    ck_assert_uint_eq(json_array_size(outcome.findings), 100);
    ck_assert_int_gt(number_at(outcome.findings, "99.stacks.alloc.0.line"), 0);
    ck_assert_uint_eq(count_of(outcome.err, "heapguard: memory leak:"), 20);
    assert_contains(outcome.err, "80 more leaks, of 800 bytes in all");
}

TEST(many_processes_log_whole_findings)
{
    struct outcome outcome = assert_succeeded(run_with("many_processes", "--log=log"));
    ck_assert_uint_eq(json_array_size(outcome.findings), 16);
    const char *log = must_run("sed 's/pid [0-9]*/pid N/' log").out;
    size_t length = strlen(log) / 16;
    for (size_t i = 0; i < 16; i++)
        ck_assert(strncmp(log, log + i * length, length) == 0 &&
                  strncmp(log, HEADING, strlen(HEADING)) == 0);
    ck_assert_str_eq(outcome.err, "");
}

TEST(a_file_name_may_hold_the_process_id)
{
    must_run("mkdir logs");
    assert_succeeded(run_with("many_processes", "--log=logs/%p.log --json=logs/%p.json"));
    ck_assert_str_eq(must_run("ls logs | wc -l").out, "32\n");
    must_run("cd logs; for each in *.json; do grep -q \"\\\"pid\\\": ${each%%.*},\" $each || exit "
             "1; done");
}

TEST_EACH(a_file_that_cannot_be_written_is_refused_at_the_start, 2)
{
    struct outcome outcome = run_with("one_finding", _i == 0 ? "--log=no/such" : "--json=.");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, _i == 0 ? "no/such: No such file" : "Is a directory");
    ck_assert_str_eq(outcome.out, "");
}

TEST(a_log_that_fails_later_falls_back_to_stderr)
{
    struct outcome outcome = run_with("one_finding", "--log=/dev/full");
    assert_contains(outcome.err, "No space left");
    assert_contains(outcome.err, HEADING);
}

static const char *const obstacles[] = {"data_takes_descriptor_2", "closes_stderr",
                                        "no_descriptors_left",     "no_memory_left",
                                        "stdout_is_broken",        "stdout_is_held"};

TEST_EACH(the_whole_report_reaches_the_first_stderr, COUNT_OF(obstacles))
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = "reporting", obstacles[_i], .before = "touch data; ulimit -v 262144;"});
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_int_gt(number_at(only_finding(outcome, "double-free"), "stacks.fault.0.line"), 0);
    assert_contains(outcome.err, "free(block);");
    ck_assert_str_eq(read_file("data"), "");
}

TEST_EACH(a_report_follows_a_deliberate_redirection, 2)
{
    ck_assert_str_eq(run_with(_i == 0 ? "redirects_by_dup2" : "redirects_by_freopen", "").err, "");
    assert_contains(read_file("data"), HEADING);
}

TEST(a_closed_pipe_is_reached_through_stdout_or_the_parent)
{
    const char *program = scenario_program((struct scenario){.program = "reporting"});
    assert_contains(run("heapguard run %s closes_stderr wrong 2>&1 | cat", program).out, HEADING);
    assert_contains(
        run("(heapguard run %s closes_stderr wrong; true) 2>&1 >/dev/null | cat", program).out,
        HEADING);
}

TEST(a_pipe_that_is_closed_at_exit_still_gets_the_leaks)
{
    const char *program = scenario_program((struct scenario){.program = "reporting"});
    assert_contains(
        run("heapguard run %s closes_stderr_at_exit wrong 2>&1 >/dev/null | cat", program).out,
        "memory leak");
}

static const char *const matching[] = {"double-free:free_twice", "double-free:one_*",
                                       "double-free:scenarios/reporting.c",
                                       "double-free:reporting-*"};

TEST_EACH(a_suppressed_finding_is_silent_and_the_program_goes_on, COUNT_OF(matching))
{
    write_file("known", matching[_i]);
    assert_silent(run_with("one_finding", "--suppressions=known"));
}

TEST(a_suppression_covers_only_its_kind_and_its_pattern)
{
    write_file("known", "leak:*\ndouble-free:free_twic\n");
    only_finding(run_with("one_finding", "--suppressions=known"), "double-free");
    assert_silent(run_with("many_leaks", "--suppressions=known"));
}

TEST(a_bad_suppression_file_is_refused_at_the_start)
{
    write_file("known", "# ours\nleek:main\n");
    struct outcome outcome = run_with("one_finding", "--suppressions=known");
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, "known:2: \"leek\" is not a kind");
    ck_assert_str_eq(outcome.out, "");
}
