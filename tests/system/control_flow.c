/* However a correct program leaves its frames or uses memory again, rebuilt code stays silent. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

#include <unistd.h>

#define PLAIN "../not_rebuilt.o"

static const char *const compilers[] = {"heapguard cc " PLAIN, "heapguard cc -O2 " PLAIN,
                                        "HEAPGUARD_CC=clang heapguard cc -O2 " PLAIN};

static const char *const scenarios[] = {
    "jumps",
    "jumps_out_of_a_signal_stack",
    "coroutines_on_any_memory",
    "threads_that_never_return",
    "children_that_share_the_stack",
    "locals_filled_in_unseen",
    "deep_recursion",
    "exit_below_the_only_pointers",
    "handler_that_interrupts_the_heap",
    "own_handler_of_faults",
    "memory_at_an_address_of_its_own",
};

static void build_plain_part(void)
{
    if (access(PLAIN, R_OK) != 0)
        must_run("gcc -c \"$SOURCE/tests/programs/not_rebuilt.c\" -o " PLAIN);
}

static struct scenario scenario_of(const char *name, const char *compiler)
{
    build_plain_part();
    return (struct scenario){"control_flow", name, .compiler = compiler};
}

static void assert_last_overrun_alone(struct outcome outcome)
{
    ck_assert_str_eq(string_at(only_finding(outcome, "local-overflow"), "variable.name"), "last");
}

TEST_EACH(a_correct_program_is_silent, COUNT_OF(scenarios) * COUNT_OF(compilers))
{
    assert_silent(run_corrected(scenario_of(scenarios[(size_t)_i / COUNT_OF(compilers)],
                                            compilers[(size_t)_i % COUNT_OF(compilers)])));
}

TEST_EACH(it_is_still_checked_afterwards_in_little_address_space, COUNT_OF(scenarios))
{
    struct scenario scenario = scenario_of(scenarios[_i], compilers[0]);
    scenario.before = "ulimit -v 262144;";
    assert_last_overrun_alone(run_wrong(scenario));
}

TEST(exceptions_leave_nothing_behind)
{
    build_plain_part();
    must_run("heapguard c++ -O1 \"$SOURCE/tests/programs/exceptions.cc\" " PLAIN);
    assert_silent(run("./a.out"));
    assert_last_overrun_alone(run("./a.out wrong"));
}
