/* What is arm64's own. `make try PLATFORM=arm64` runs these. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define NOW "at-access"

static const struct {
    const char *name, *words;
} instructions[] = {
    {"load_indexed", "read at address 0x1234000000000010"},
    {"store_indexed_vector", "wrote at address 0x1234000000000040"},
    {"load_pair", "read at address 0x1234000000000000"},
    {"store_pair", "wrote at address 0x1234000000000000"},
    {"load_vectors", "read at address 0x1234000000000000"},
    {"load_ordered", "read at address 0x1234000000000000"},
    {"add_atomically", "wrote at address 0x1234000000000000"},
    {"store_scalable", "wrote at address 0x1234000000000000"},
};

TEST_EACH(the_instruction_tells_the_access_and_its_address, COUNT_OF(instructions))
{
    struct scenario scenario = {.program = "arm64", .name = instructions[_i].name};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), "wild-access");
    assert_contains(string_at(finding, "message"), instructions[_i].words);
}

TEST(the_syndrome_tells_a_read_from_a_write)
{
    must_run("gcc -D_GNU_SOURCE -I\"$SOURCE/src\" \"$SOURCE/tests/programs/syndrome.c\" "
             "\"$BUILT/obj/common.a\"");
    ck_assert_str_eq(must_run("./a.out").out, "1 1\n");
}

static const char *const callers[] = {"gcc", "gcc -O2 -fno-plt"};

TEST_EACH(the_call_names_the_library_function, COUNT_OF(callers))
{
    struct scenario scenario = {"arm64", "library_that_is_not_wrapped", .compiler = callers[_i]};
    json_t *finding = only_finding(run_wrong(scenario), "null-dereference");
    assert_contains(string_at(finding, "message"), "pthread_mutex_trylock");
    assert_marked_line(finding, scenario, "fault");
}

TEST(stacks_pass_through_signed_return_addresses)
{
    struct scenario scenario = {"arm64", "signed_frames",
                                .compiler = "gcc -O2 -mbranch-protection=standard"};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), "double-free");
    assert_marked_line(finding, scenario, "fault");
    ck_assert_str_eq(string_at(finding, "stacks.fault.1.function"), "main");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.1.function"), "signed_frames");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.2.function"), "main");
}

static const char *const rebuilders[] = {"heapguard cc", "heapguard cc -O2",
                                         "HEAPGUARD_CC=clang heapguard cc"};

TEST_EACH(a_wild_pointer_faults_at_its_access_and_not_at_its_check, COUNT_OF(rebuilders))
{
    struct scenario scenario = {"crashes", "text_as_pointer", .compiler = rebuilders[_i]};
    struct outcome outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, "wild-access"), scenario, "fault");
    assert_contains(outcome.err, "0x6867666564636261");
}

TEST(cc_stops_a_division_by_zero)
{
    struct scenario scenario = {"deaths", "division", .compiler = "heapguard cc"};
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    assert_marked_line(only_finding(outcome, "division-by-zero"), scenario, "fault");
    ck_assert_int_eq(outcome.status, 128 + SIGFPE);
    assert_contains(outcome.err, "count = 0");
}

TEST(a_trap_keeps_its_own_signal)
{
    struct outcome outcome = run_wrong((struct scenario){.program = "deaths", .name = "trap"});
    ck_assert_str_eq(string_at(only_finding(outcome, "fatal-signal"), "signal.cause"), "trap");
    ck_assert_int_eq(outcome.status, 128 + SIGTRAP);
}

TEST(a_smashed_return_address_shows_its_text)
{
    struct outcome outcome =
        run_wrong((struct scenario){.program = "deaths", .name = "text_over_the_return_address"});
    ck_assert_str_eq(string_at(only_finding(outcome, "wild-access"), "signal.cause"), "return");
    assert_contains(outcome.err, "Lovelace");
}
