/* Signed overflows, bad shifts, and arrays with no elements. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

static const char *const compilers[] = {"heapguard cc -fchecking", "heapguard cc -fchecking -O2"};

static const struct {
    const char *name, *kind, *message, *hint;
} mistakes[] = {
    {"sum_of_legs", "integer-overflow",
     "1700000000 + 447483648 is 2147483648, but the largest int is 2147483647", "type-too-small"},
    {"factorial_in_a_loop", "integer-overflow", "is 6227020800,", "factorial"},
    {"product_stored_in_a_long", "integer-overflow", "24856 * 86400", "widened-too-late"},
    {"middle_of_a_range", "integer-overflow", "is 2147483648,", "sum-halved"},
    {"comparison_by_subtracting", "integer-overflow", "2147483642 - (-6)",
     "compared-by-subtracting"},
    {"step_past_infinity", "integer-overflow", "2147483647 + 1", "at-the-limit"},
    {"step_below_the_least", "integer-overflow",
     "- 1 is -9223372036854775809, but the smallest long long is", "at-the-limit"},
    {"taken_from_a_constant", "integer-overflow", "10 - (-2147483638)", "type-too-small"},
    {"digits_gathered", "integer-overflow", "987654321 * 10", "type-too-small"},
    {"negative_factor", "integer-overflow", "is -2147483649,", "type-too-small"},
    {"least_negated", "integer-overflow", "-(-2147483648)", "at-the-limit"},
    {"square_of_a_long", "integer-overflow", "is 9223372037000250000,", "type-too-small"},
    {"hash_in_a_hot_loop", "integer-overflow", " * 31 is", "type-too-small"},
    {"large_double", "integer-overflow", "2147483648.5 was converted", "unchecked-conversion"},
    {"small_float", "integer-overflow", "-2147483904 was converted", "unchecked-conversion"},
    {"negative_made_unsigned", "integer-overflow", "only 0 to 4294967295", "unchecked-conversion"},
    {"mean_of_nothing", "integer-overflow", "NaN", "unchecked-conversion"},
    {"index_that_stays_inside", "integer-overflow", "715827883 * 3", "type-too-small"},
    {"bit_for_a_wide_mask", "bad-shift", "is 40, but the type int", "widened-too-late"},
    {"all_bits_shifted_out", "bad-shift", "only by 0 to 63 bits", "shift-count"},
    {"negative_count", "bad-shift", "the count is -1,", "shift-count"},
    {"array_for_no_input", "bad-array-length", "marks was declared with a length of 0",
     "empty-block"},
    {"rows_of_negative_length", "bad-array-length", "length of -2", "empty-block"},
};

static struct scenario scenario_of(const char *name, int index)
{
    return (struct scenario){"arithmetic", name,
                             .compiler = compilers[(size_t)index % COUNT_OF(compilers)]};
}

TEST_EACH(a_mistake_is_one_warning_with_its_numbers, COUNT_OF(mistakes) * COUNT_OF(compilers))
{
    size_t which = (size_t)_i / COUNT_OF(compilers);
    struct scenario scenario = scenario_of(mistakes[which].name, _i);
    assert_silent(run_corrected(scenario));
    struct outcome outcome = assert_succeeded(run_wrong(scenario));
    json_t *finding = only_finding(outcome, mistakes[which].kind);
    assert_marked_line(finding, scenario, "fault");
    assert_contains(string_at(finding, "message"), mistakes[which].message);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), mistakes[which].hint);
    if (strstr(scenario.compiler, "-O2") == NULL) {
        scenario.compiler = "gcc";
        ck_assert_str_eq(outcome.out, run_wrong(scenario).out);
    }
}

TEST(a_number_built_from_digits_may_fit_no_type)
{
    json_t *finding =
        only_finding(run_wrong(scenario_of("digits_gathered", 0)), "integer-overflow");
    assert_contains(string_at(finding, "hints.0.text"), "keep its digits as characters");
}

TEST_EACH(an_error_that_an_overflow_leads_to_takes_it_over, COUNT_OF(compilers))
{
    static const char *const errors[][2] = {{"index_that_goes_astray", "global-underflow"},
                                            {"divisor_that_wraps_to_zero", "division-by-zero"}};
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        struct scenario scenario = scenario_of(errors[i][0], _i);
        assert_silent(run_corrected(scenario));
        json_t *finding = only_finding(run_wrong(scenario), errors[i][1]);
        assert_marked_line(finding, scenario, "fault");
        assert_contains(string_at(finding, "report"), "this line had an overflow");
        ck_assert_str_eq(string_at(finding, "hints.0.id"), "type-too-small");
    }
}

TEST_EACH(defined_arithmetic_is_silent, COUNT_OF(compilers))
{
    assert_silent(run_corrected(scenario_of("fair_arithmetic", _i)));
}

TEST(the_option_makes_it_an_error_or_nothing)
{
    static const char *const names[] = {"sum_of_legs", "index_that_stays_inside",
                                        "array_for_no_input"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct scenario scenario = scenario_of(names[i], 0);
        scenario.options = "--undefined=error";
        ck_assert_int_eq(run_wrong(scenario).status, ABORTED);
        scenario.options = "--undefined=off";
        assert_silent(run_wrong(scenario));
    }
}

TEST(flags_that_define_or_check_an_overflow_leave_us_silent)
{
    write_file("a.c", "int main(int argc, char **argv) {\n"
                      "    volatile int most = 2147483647;\n"
                      "    most += argc;\n"
                      "}\n");
    assert_silent(run("heapguard cc -fwrapv a.c && ./a.out"));
    struct outcome outcome = must_run("heapguard cc -fsanitize=undefined a.c && ./a.out");
    assert_contains(outcome.err, "a.c:3:10: runtime error");
    assert_lacks(outcome.err, "heapguard");
}

TEST(an_optimised_recursive_sum_still_becomes_a_loop)
{
    write_file("a.c",
               "__attribute__((noinline)) long sum(long n) { return n ? n + sum(n - 1) : 0; }\n"
               "int main(int argc, char **argv) { return sum(argc * 50000000L) < 0; }\n");
    assert_silent(run("heapguard cc -O2 a.c && ./a.out"));
}

TEST(beside_ubsan_a_mistake_that_stops_the_program_is_told_once)
{
    static const char *const kinds[] = {"global-overflow", "division-by-zero", "null-dereference"};
    write_file("a.c",
               "int marks[2], *nowhere;\n"
               "int main(int argc, char **argv) {\n"
               "    return argc == 1 ? marks[argc + 1] : argc == 2 ? 7 / marks[0] : *nowhere;\n"
               "}\n");
    must_run("heapguard cc -fsanitize=undefined a.c");
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct outcome outcome = run("./a.out $(seq %zu)", i);
        only_finding(outcome, kinds[i]);
        assert_lacks(outcome.err, "runtime error");
    }
    struct outcome stopped =
        run("heapguard cc -fsanitize=undefined -fno-sanitize-recover=all a.c && ./a.out");
    assert_contains(stopped.err, "runtime error");
    assert_lacks(stopped.err, "heapguard:");
}
