/* Data races in rebuilt programs. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

static const char *const compilers[] = {"heapguard cc", "heapguard cc -O2"};

static const struct {
    const char *name, *hint, *words;
} races[] = {
    {"no_lock", "no-lock", "two threads use shared"},
    {"two_locks", "different-locks", "holding other_lock, taken at"},
    {"copied_lock", "copied-mutex", "a copy of a mutex"},
    {"read_lock", "write-under-read-lock", "for reading"},
    {"address_of_counter", "shared-argument", "the address of i,"},
    {"freed_after_a_sleep", "join-first", "thread 0 (main) frees it"},
    {"by_a_function_of_libc", "no-lock", "two threads use buffers"},
    {"hidden_state", "hidden-state", "use strtok_r"},
    {"second_barrier_missing", "no-lock", "step_in_turn"},
    {"relaxed_flag", "no-lock", "thread 2 (publish_with_fences) wrote it earlier"},
    {"after_the_message", "no-lock", "pass_through_pipe"},
    {"set_up_by_each", "no-lock", "in set_up"},
    {"late_in_a_busy_program", "no-lock", "shared += 2"},
    {"only_one_adds", "no-lock", "shared += i"},
};

TEST_EACH(a_race_is_told_once_and_its_twin_passes, COUNT_OF(races) * COUNT_OF(compilers))
{
    size_t row = (size_t)_i / COUNT_OF(compilers);
    struct scenario scenario = {"races", races[row].name,
                                .compiler = compilers[(size_t)_i % COUNT_OF(compilers)]};
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, "data-race");
    ck_assert_int_eq(outcome.status, 0);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), races[row].hint);
    assert_contains(string_at(finding, "threads.0.stack.0.file"), "races.c");
    assert_contains(outcome.err, races[row].words);
}

TEST(the_race_behind_a_use_after_scope_is_told_first)
{
    struct scenario scenario = {"races", "address_of_ended_counter", .compiler = compilers[0]};
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    ck_assert_str_eq(string_at(outcome.findings, "0.kind"), "data-race");
    ck_assert_str_eq(string_at(outcome.findings, "1.kind"), "use-after-scope");
    ck_assert_str_eq(string_at(outcome.findings, "1.hints.0.id"), "shared-argument");
    assert_contains(outcome.err, "belongs to thread 0 (main)");
}

static const char *const harmless[] = {"memory_of_ended_threads",
                                       "destructor_between_cancel_and_join"};

TEST_EACH(what_libc_orders_is_no_race, COUNT_OF(harmless))
{
    assert_silent(run_corrected(
        (struct scenario){"races", harmless[_i], "--quarantine=0", .compiler = compilers[0]}));
}

TEST(the_option_makes_a_race_an_error_or_nothing)
{
    struct scenario scenario = {"races", "no_lock", "--threads=error", .compiler = compilers[0]};
    ck_assert_int_eq(run_wrong(scenario).status, ABORTED);
    scenario.options = "--stats";
    assert_lacks(run_corrected(scenario).err, "not checked");
    scenario.options = "--threads=off";
    assert_silent(run_wrong(scenario));
}

TEST(grade_fails_a_race_and_a_deadlock)
{
    const char *racy = scenario_program((struct scenario){"races", .compiler = compilers[0]});
    const char *stuck = scenario_program((struct scenario){.program = "locks"});
    must_run("heapguard grade %s no_lock corrected", racy);
    struct outcome race = run("heapguard grade %s no_lock wrong 2>&1", racy);
    struct outcome deadlock = run("heapguard grade %s reader_asks_to_write wrong 2>&1", stuck);
    ck_assert(race.status != 0 && deadlock.status != 0);
    assert_contains(race.out, "data race");
    assert_contains(deadlock.out, "deadlock");
}

#define UNSEEN "\"$SOURCE/tests/programs/unseen_lock.c\""

static const char *const unseen_builds[] = {
    "heapguard cc -DASSEMBLY " UNSEEN,
    "gcc -DLOCK -c " UNSEEN " -o lock.o && heapguard cc -DUSER " UNSEEN " lock.o",
    "gcc -DLOCK -shared -fPIC " UNSEEN " -o lock.so && heapguard cc -DUSER " UNSEEN " ./lock.so",
};

TEST_EACH(nothing_is_said_where_a_lock_cannot_be_seen, COUNT_OF(unseen_builds))
{
    must_run("%s", unseen_builds[_i]);
    assert_silent(run("./a.out"));
    assert_contains(must_run("heapguard run --stats ./a.out").err, "may synchronise unseen");
}

TEST(a_file_with_no_sign_of_threads_gets_no_checks)
{
    write_file("alone.c", "int total;\nint main(int count) { return total += count; }\n");
    assert_lacks(must_run("heapguard cc -w -pthread -S alone.c -o -").out, "__heapguard_race");
    assert_contains(must_run("heapguard cc -w -include pthread.h -S alone.c -o -").out,
                    "__heapguard_race");
}

TEST(the_library_of_cxx_orders_threads)
{
    must_run("heapguard c++ \"$SOURCE/tests/programs/futures.cc\"");
    assert_silent(run("./a.out"));
    assert_contains(run("./a.out unlocked").err, "sizes.push_back(size);");
}
