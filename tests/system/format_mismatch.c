/* Arguments that do not fit a format, and input that did not come. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

static const char *const compilers[] = {"heapguard cc -fchecking",
                                        "heapguard cc -fchecking -O2 -D_FORTIFY_SOURCE=2"};

static const struct {
    const char *name, *message, *advice;
} mismatches[] = {
    {"int_for_a_double", "%f of printf needs the type double, but argument 1", "type int is %d"},
    {"float_for_an_int", "argument 2 after the format has the type float", "is %f"},
    {"string_for_an_int", "has the type char *", "is %s"},
    {"int_for_a_string", "needs the type char *", "is %d"},
    {"address_for_an_int", "has the type int *", "Remove the &"},
    {"argument_left_out", "no argument for %d: there is only 1", "one argument for each"},
    {"format_in_a_variable", "%*f of printf", "is %d"},
    {"long_that_outgrows_an_int", "is 6227020800,", "is %ld"},
    {"negative_int_for_a_long", "is -1,", "is %d"},
    {"float_scanned_into_a_double", "needs the type float *", "is %lf"},
    {"long_scanned_into_an_element", "needs the type long *", "is %d"},
    {"word_scanned_into_a_pointer", "has the type char **", "with no &"},
};

TEST_EACH(a_mismatch_is_one_warning, COUNT_OF(mismatches) * COUNT_OF(compilers))
{
    size_t which = (size_t)_i / COUNT_OF(compilers);
    struct scenario scenario = {"formats", mismatches[which].name,
                                .compiler = compilers[(size_t)_i % COUNT_OF(compilers)]};
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(assert_succeeded(run_wrong(scenario)), "format-mismatch");
    assert_marked_line(finding, scenario, "fault");
    assert_contains(string_at(finding, "message"), mismatches[which].message);
    assert_contains(string_at(finding, "hints.0.text"), mismatches[which].advice);
}

TEST(what_works_on_this_platform_passes)
{
    assert_silent(
        run_wrong((struct scenario){"formats", "what_works_here", .compiler = compilers[0]}));
}

TEST(templates_constructors_and_strings_are_seen_through)
{
    must_run("heapguard c++ -w -fchecking \"$SOURCE/tests/programs/format_classes.cpp\"");
    json_t *findings = run("./a.out > /dev/null").findings;
    ck_assert_uint_eq(json_array_size(findings), 3);
    ck_assert_int_eq(number_at(findings, "0.stacks.fault.0.line"), 7);
    ck_assert_int_eq(number_at(findings, "1.stacks.fault.0.line"), 13);
    assert_contains(string_at(findings, "2.hints.0.text"), "c_str()");
}

TEST(the_undefined_option_governs_formats)
{
    struct scenario scenario = {"formats", "int_for_a_double", "--undefined=off",
                                .compiler = compilers[0]};
    assert_silent(run_wrong(scenario));
    scenario.options = "--undefined=error";
    ck_assert_int_eq(run_wrong(scenario).status, ABORTED);
}

static const struct {
    const char *name, *kind, *advice;
} failures[] = {
    {"comma_left_out", "uninitialized-read", "nothing in height. It wanted ',' and met ' '."},
    {"word_for_a_number", "uninitialized-read", "It wanted %d and met \"nine\"."},
    {"ended_after_one", "uninitialized-read", "nothing in height. The input had ended."},
    {"too_few_for_an_array", "uninitialized-read", "The input had ended."},
    {"string_with_no_number", "uninitialized-read", "It wanted %d, which did not come next"},
    {"closed_descriptor", "uninitialized-read", "Bad file descriptor"},
    {"scanned_until_newline", "local-overflow", "has failed 62 times in a row"},
    {"got_until_newline", "local-overflow", "with EOF"},
    {"stuck_on_a_word", "local-overflow", "It wanted %d and met 'x'."},
};

static struct scenario reading(const char *name)
{
    return (struct scenario){"failed_input", name, .compiler = "heapguard cc"};
}

TEST_EACH(a_hint_says_why_input_failed, COUNT_OF(failures))
{
    assert_silent(run_corrected(reading(failures[_i].name)));
    json_t *finding = json_array_get(run_wrong(reading(failures[_i].name)).findings, 0);
    ck_assert_str_eq(string_at(finding, "kind"), failures[_i].kind);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), "unchecked-input");
    assert_contains(string_at(finding, "hints.0.text"), failures[_i].advice);
}

TEST(input_that_is_checked_is_not_blamed)
{
    json_t *finding =
        only_finding(run_wrong(reading("array_that_is_simply_full")), "local-overflow");
    ck_assert_str_eq(string_at(finding, "hints.0.id"), "array-full");
}

TEST(a_word_scanned_into_null_is_reported)
{
    struct scenario scenario = reading("word_into_null");
    assert_silent(run_corrected(scenario));
    assert_marked_line(only_finding(run_wrong(scenario), "null-dereference"), scenario, "fault");
}
