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
#if !EMULATED /* qemu cannot list the mappings then */
    {"after_main_has_ended", "", 1, 10},
#endif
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
    {.name = "protected_pages"},
    {.name = "assigned_streams"},
#if !EMULATED
    {.name = "runs_a_tool_that_leaks"},
    {.name = "becomes_a_tool_that_leaks"},
#endif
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
    assert_contains(outcome.err, "32 bytes in 2 blocks, allocated on this same line");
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

#if !EMULATED
TEST(leaks_are_found_under_a_debugger)
{
    struct outcome outcome =
        run("gdb -nx -batch -ex run --args heapguard run -- %s beside_running_threads wrong",
            scenario_program((struct scenario){.program = "leaks"}));
    only_finding(outcome, "leak");
    assert_contains(outcome.out, "exited with code 027");
}

TEST(a_string_that_the_debugger_allocates_is_no_leak)
{
    struct outcome outcome =
        run("gdb -nx -batch -ex 'set breakpoint pending on' -ex 'break one_block' "
            "-ex run -ex 'print kept = \"abc\"' -ex continue "
            "--args heapguard run -- %s one_block corrected",
            scenario_program((struct scenario){.program = "leaks"}));
    assert_contains(outcome.out, "$1 = (void * volatile) 0x");
    assert_contains(outcome.out, "exited normally");
}
#endif

static const char *const results[] = {"result_that_was_dropped", "result_of_a_detached_thread"};

TEST_EACH(a_threads_result_is_lost_once_it_cannot_be_joined, COUNT_OF(results))
{
    struct scenario scenario = {.program = "leaks", .name = results[_i]};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), "leak");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.0.function"), "allocate_result");
}

static size_t count_reports(struct outcome outcome)
{
    size_t count = 0;
    for (const char *at = outcome.err; (at = strstr(at, "heapguard: memory leak")) != NULL; at++)
        count++;
    return count;
}

static void assert_told_once(struct outcome outcome, size_t stacks)
{
    ck_assert_uint_eq(count_reports(outcome), 1);
    ck_assert_uint_eq(json_array_size(outcome.findings), stacks);
    for (size_t i = 0; i < stacks; i++)
        ck_assert_int_eq(number_at(json_array_get(outcome.findings, i), "leak.group"), 1);
}

TEST_EACH(a_tree_is_told_once_by_its_root, 2)
{
    struct scenario scenario = {.program = "leaks", .name = "tree_with_parents"};
    assert_silent(run_corrected(scenario));
    scenario.options = _i == 0 ? NULL : "--leaks=all";
    struct outcome outcome = _i == 0 ? run_wrong(scenario) : run_corrected(scenario);
    assert_told_once(outcome, 126);
    assert_contains(outcome.err, "2142 bytes in 126 blocks");
    assert_contains(outcome.err, "1984 bytes in 62 blocks, allocated on this same line");
    assert_contains(outcome.err, "126 bytes in 63 blocks, allocated at");
    assert_lacks(outcome.err, "called from build");
}

TEST(recursion_makes_no_new_sites)
{
    struct outcome outcome =
        run_wrong((struct scenario){.program = "leaks", .name = "lost_at_each_level"});
    assert_told_once(outcome, 15);
    assert_contains(outcome.err, "64 bytes in 15 blocks");
}
