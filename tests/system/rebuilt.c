/* Under `heapguard cc`, every load and store is checked to the byte, fenced or not. */
#include "base/compiler.h"
#include "tests/support/expectation.h"

#define OFF "--fence=off"
#define NOW "at-access"

static const char *const compilers[] = {"heapguard cc", "heapguard cc -O2",
                                        "HEAPGUARD_CC=clang heapguard cc"};

static const struct expectation accesses[] = {
    {"read_one_past", "", "heap-overflow", NOW, ABORTED, MARKS_LIVE, 5},
    {"read_one_past", OFF, "heap-overflow", NOW, ABORTED, MARKS_LIVE, 5},
    {"read_one_before", OFF, "heap-underflow", NOW, ABORTED, MARKS_LIVE, 5},
    {"word_that_straddles_the_end", OFF, "heap-overflow", NOW, ABORTED, MARKS_LIVE, 10},
    {"struct_past_the_end", OFF, "heap-overflow", NOW, ABORTED, MARKS_LIVE, 48},
    {"read_after_many_frees", OFF, "use-after-free", NOW, ABORTED, MARKS_FREED, 4},
    {"read_past_a_shrunken_block", OFF, "heap-overflow", NOW, ABORTED, MARKS_LIVE, 4901},
};

static const struct expectation unset_uses[] = {
    {"member_never_set", "", "uninitialized-read", NOW, 0, MARKS_LIVE, 24},
    {"member_never_set", "--uninit=error", "uninitialized-read", NOW, ABORTED, MARKS_LIVE, 24},
    {"flag_beside_a_copied_name", "", "uninitialized-read", NOW, 0, MARKS_LIVE, 8},
    {"grown_part_never_set", "", "uninitialized-read", NOW, 0, MARKS_LIVE, 16},
};

TEST_EACH(a_bad_access_is_stopped_at_its_line, COUNT_OF(accesses) * COUNT_OF(compilers))
{
    struct scenario scenario = {.program = "rebuilt",
                                .compiler = compilers[(size_t)_i % COUNT_OF(compilers)]};
    assert_as_expected(scenario, accesses[(size_t)_i / COUNT_OF(compilers)]);
}

/* Only gcc has the plugin. */
TEST_EACH(an_unset_value_is_told_at_its_line, COUNT_OF(unset_uses) * 2)
{
    struct scenario scenario = {.program = "rebuilt", .compiler = compilers[_i % 2]};
    assert_as_expected(scenario, unset_uses[_i / 2]);
}

TEST_EACH(awkward_but_correct_code_is_silent, COUNT_OF(compilers))
{
    assert_silent(run_corrected(
        (struct scenario){"rebuilt", "awkward_but_correct", NULL, compilers[_i], NULL}));
}

TEST(the_warning_can_be_switched_off)
{
    assert_silent(run_wrong(
        (struct scenario){"rebuilt", "member_never_set", "--uninit=off", compilers[0], NULL}));
}
