/* A report gets out whatever the program has done, with the explainer or without it. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

static struct outcome run_wrecked(const char *name, const char *options)
{
    return run_wrong((struct scenario){.program = "wrecked", name, options});
}

static const char *const overwritten[] = {"environment", "whole_stack", "stdio_variables",
                                          "stdout_itself", "locale"};

TEST_EACH(the_whole_report_gets_out_whatever_was_overwritten, COUNT_OF(overwritten))
{
    struct outcome outcome = run_wrecked(overwritten[_i], "");
    json_t *finding = only_finding(outcome, "double-free");
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_str_eq(outcome.out, "before\n");
    ck_assert_str_eq(string_at(finding, "stacks.fault.0.function"), "free_again");
    assert_contains(outcome.err, "with block = start of freed block #");
}

TEST(the_explainer_runs_where_every_child_has_to_raise_a_signal)
{
    struct outcome outcome = run_wrecked("every_child_raises_a_signal", "--keep-going");
    ck_assert_int_gt(number_at(only_finding(outcome, "double-free"), "stacks.fault.0.line"), 0);
    ck_assert_str_eq(outcome.out, "before\nsignals 0\n");
}

static const char *const obstacles[] = {"no_processes", "no_room_for_a_program", "one_descriptor"};

TEST_EACH(without_the_explainer_the_library_gives_the_facts, COUNT_OF(obstacles))
{
    struct outcome outcome = run_wrecked(obstacles[_i], "--exit-code=7");
    json_t *finding = only_finding(outcome, "double-free");
    ck_assert_int_eq(outcome.status, 7);
    ck_assert_str_eq(outcome.out, "before\n");
    ck_assert_int_eq(number_at(finding, "block.size"), 24);
    assert_contains(string_at(finding, "stacks.free.0.module"), "wrecked");
    assert_contains(outcome.err, "heapguard: double free: free ");
    assert_contains(outcome.err, string_at(finding, "block.address"));
    const char *command = strstr(strstr(outcome.err, "freed at"), "addr2line");
    assert_contains(must_run("%.*s -f", (int)strcspn(command, "\n"), command).out, "prepare\n");
}

TEST(without_the_explainer_leaks_still_count)
{
    struct outcome outcome = run_wrecked("leaks_with_no_processes", "");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    ck_assert_int_eq(number_at(outcome.findings, "0.leak.bytes"), 20);
    assert_contains(outcome.err, "memory leak: 10 bytes in 1 block");
}

TEST(without_the_explainer_suppressions_match_only_modules)
{
    write_file("function", "double-free:free_again\n");
    only_finding(run_wrecked("no_processes", "--suppressions=function"), "double-free");
    write_file("module", "double-free:wrecked*\n");
    assert_silent(run_wrecked("no_processes", "--suppressions=module"));
}

TEST(the_json_may_go_to_a_descriptor_of_the_programs)
{
    assert_contains(run("heapguard run --json=/dev/stdout %s environment wrong | cat",
                        scenario_program((struct scenario){.program = "wrecked"}))
                        .out,
                    "{\"format\": 1, \"kind\": \"double-free\"");
}

/* Files that the first release accepted. Each covers the one finding of this program. */
static const char *const released[] = {"plain.supp", "windows.supp", "utf-16.supp", "loose.supp"};

TEST_EACH(a_released_suppression_file_still_works, COUNT_OF(released))
{
    must_run("cp \"$SOURCE/tests/suppressions/%s\" known", released[_i]);
    assert_silent(run_wrong(
        (struct scenario){.program = "reporting", "one_finding", "--suppressions=known"}));
}
