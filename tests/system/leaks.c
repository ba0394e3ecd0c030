/* The leak check at exit. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

static const char *const compilers[] = {"gcc", "gcc -O2 -fno-optimize-sibling-calls"};

static const struct {
    const char *name, *options;
    long blocks, bytes;
} leaks[] = {
    {"one_block", "", 1, 10},
    {"cycle", "", 2, 32},
    {"held_by_a_freed_block", "--fence=off", 1, 10},
    {"split_by_strtok", "", 1, 11},
    {"left_on_the_dead_stack", "", 1, 10},
    {"left_by_an_ended_thread", "", 1, 10},
    {"beside_running_threads", "", 1, 10},
    {"after_main_has_ended", "", 1, 10},
    {"lost_in_a_child", "", 1, 10},
    {"still_reachable", "--leaks=all", 1, 10},
    {"one_block", "--arena=1M --leaks=lost", 1, 10},
};

TEST_EACH(a_lost_block_is_reported, COUNT_OF(leaks))
{
    struct scenario scenario = {"leaks", leaks[_i].name, leaks[_i].options, NULL, NULL};
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, "leak");
    ck_assert_int_eq(outcome.status, FINDINGS_STATUS);
    ck_assert_str_eq(outcome.out, "");
    ck_assert_int_eq(number_at(finding, "leak.blocks"), leaks[_i].blocks);
    ck_assert_int_eq(number_at(finding, "leak.bytes"), leaks[_i].bytes);
    assert_marked_line(finding, scenario, "alloc");
}

static const struct scenario correct[] = {
    {.name = "awkward_places"},
    {.name = "beside_running_threads"},
    {.program = "coroutine", .name = "exit_from_a_coroutine"},
    {.name = "libc_keeps_its_own", .options = "--leaks=all"},
    {.name = "file_left_open", .options = "--leaks=all"},
    {.name = "child_leaves_its_parents_blocks"},
    {.name = "runs_a_tool_that_leaks"},
};

TEST_EACH(a_block_that_can_be_reached_is_no_leak, COUNT_OF(correct) * COUNT_OF(compilers))
{
    struct scenario scenario = correct[(size_t)_i / COUNT_OF(compilers)];
    scenario.program = scenario.program != NULL ? scenario.program : "leaks";
    scenario.compiler = compilers[(size_t)_i % COUNT_OF(compilers)];
    assert_silent(run_corrected(scenario));
}

TEST(leaks_come_largest_first_and_tell_what_was_lost_with_what)
{
    struct scenario scenario = {.program = "leaks", .name = "list_with_names"};
    struct outcome outcome = run_wrong(scenario);
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    ck_assert_int_eq(number_at(outcome.findings, "0.leak.bytes"), 300);
    ck_assert_int_eq(number_at(outcome.findings, "1.leak.bytes"), 48);
    assert_contains(outcome.err, "2 of them could be reached only through another lost block");
    assert_marked_line(member(outcome.findings, "0"), scenario, "alloc");
}

TEST(an_open_file_counts_only_when_all_blocks_do)
{
    struct scenario scenario = {.program = "leaks", .name = "file_left_open"};
    assert_silent(run_wrong(scenario));
    scenario.options = "--leaks=all";
    json_t *finding = only_finding(run_wrong(scenario), "leak");
    ck_assert_str_eq(string_at(finding, "hints.0.id"), "unclosed-file");
    assert_marked_line(finding, scenario, "alloc");
}

TEST(leaks_can_be_switched_off)
{
    assert_silent(run_wrong((struct scenario){"leaks", "one_block", "--leaks=off", NULL, NULL}));
    assert_silent(run_wrong((struct scenario){"leaks", "one_block", "--arena=1M", NULL, NULL}));
}

TEST(a_leak_leaves_a_failing_status_alone)
{
    struct outcome outcome =
        run_wrong((struct scenario){.program = "leaks", .name = "fails_and_leaks"});
    only_finding(outcome, "leak");
    ck_assert_int_eq(outcome.status, 3);
}

TEST(leaks_are_found_under_a_debugger)
{
    struct outcome outcome =
        run("gdb -nx -batch -ex run --args heapguard run -- %s beside_running_threads wrong",
            scenario_program((struct scenario){.program = "leaks"}));
    only_finding(outcome, "leak");
    assert_contains(outcome.out, "exited with code 027");
}
