/* Under `heapguard cc`, locals and globals are guarded as blocks are. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define NOW "at-access"
#define LIMITED "ulimit -v 65536;"

enum { GCC, OPTIMISED, CLANG };
static const char *const compilers[] = {"heapguard cc", "heapguard cc -O2 -no-pie",
                                        "HEAPGUARD_CC=clang heapguard cc"};

static const struct trespass {
    const char *scenario, *kind;
    long size;
    bool unnamed_by_clang;
} trespasses[] = {
    {"local_overrun", "local-overflow", 20, false},
    {"local_underrun", "local-underflow", 20, false},
    {"local_missed_by_far", "local-overflow", 20, false},
    {"unset_local_overrun", "local-overflow", 5, false},
    {"huge_local_overrun", "local-overflow", 100000, false},
    {"local_overrun_by_libc", "local-overflow", 5, false},
    {"local_overrun_by_another_thread", "local-overflow", 20, false},
    {"variable_length_overrun", "local-overflow", 20, true},
    {"huge_variable_length_underrun", "local-underflow", 100000, true},
    {"static_overrun", "global-overflow", 20, false},
    {"used_after_its_block", "use-after-scope", 20, false},
    {"used_after_its_function", "use-after-return", 20, false},
    {"used_after_its_function_and_many_jumps", "use-after-return", 20, false},
};

static json_t *assert_caught(struct scenario scenario, struct trespass trespass, bool named)
{
    json_t *finding = assert_as_expected(
        scenario, (struct expectation){trespass.scenario, "", trespass.kind, NOW, ABORTED,
                                       named ? MARKS_LIVE : MARK_FAULT, NO_BLOCK});
    ck_assert_int_eq(number_at(finding, "variable.size"), trespass.size);
    if (named)
        ck_assert_str_eq(string_at(finding, "variable.name"), "marks");
    return finding;
}

static struct scenario built_by(size_t compiler)
{
    return (struct scenario){.program = "bounds", .compiler = compilers[compiler]};
}

TEST_EACH(a_stray_access_names_its_variable, COUNT_OF(trespasses) * COUNT_OF(compilers))
{
    size_t compiler = (size_t)_i % COUNT_OF(compilers);
    struct trespass trespass = trespasses[(size_t)_i / COUNT_OF(compilers)];
    assert_caught(built_by(compiler), trespass, compiler != CLANG || !trespass.unnamed_by_clang);
}

TEST_EACH(an_array_of_variable_length_is_guarded_after_its_time, OPTIMISED + 1)
{
    static const struct trespass late[] = {
        {"variable_length_used_after_its_block", "use-after-scope", 20, true},
        {"variable_length_used_after_its_function", "use-after-return", 20, true},
    };
    for (size_t i = 0; i < COUNT_OF(late); i++)
        assert_caught(built_by((size_t)_i), late[i], true);
}

TEST_EACH(memory_without_a_name_is_guarded, COUNT_OF(compilers))
{
    struct scenario scenario = built_by((size_t)_i);
    assert_caught(scenario, (struct trespass){"alloca_overrun", "local-overflow", 7, true}, false);
    json_t *finding = assert_caught(
        scenario, (struct trespass){"literal_overrun", "global-overflow", 5, true}, false);
    ck_assert_str_eq(string_at(finding, "variable.storage"), "literal");
}

TEST(checks_work_in_little_address_space)
{
    struct scenario scenario = built_by(GCC);
    scenario.before = LIMITED;
    assert_caught(scenario, trespasses[0], true);
    assert_as_expected(built_by(GCC),
                       (struct expectation){"overrun_after_limiting_memory", "", "heap-overflow",
                                            NOW, ABORTED, MARKS_LIVE, 20});
}

TEST_EACH(a_wild_pointer_is_named_rather_than_its_mark, COUNT_OF(compilers))
{
    struct scenario scenario = built_by((size_t)_i);
    scenario.name = "wild_pointer_written";
    struct outcome outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, "wild-access"), scenario, "fault");
    assert_contains(outcome.err, "0x4141414141414141");
    scenario.name = "pointer_into_the_shadow";
    outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, "wild-access"), scenario, "fault");
    assert_contains(outcome.err, "0x80001000");
}

TEST(keep_going_after_a_use_after_free_invents_nothing)
{
    assert_as_expected(built_by(GCC), (struct expectation){"list_freed_before_its_link_is_read",
                                                           "--keep-going", "use-after-free", NOW,
                                                           FINDINGS_STATUS, MARKS_FREED, 16});
}
