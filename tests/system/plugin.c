/* What only the gcc plugin can see: members, rows, unset locals, and what becomes of a value. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

#define INNER "inner_arrays"
#define UNSET "unset_locals"

/* With -fchecking, gcc verifies all that the plugin builds. */
static const char *const compilers[] = {"heapguard cc -fchecking", "heapguard cc -fchecking -O2"};

static const struct mistake {
    const char *program, *name, *kind;
    const char *variable; /* NULL for a block of the heap */
    int status;
} mistakes[] = {
    {INNER, "member_by_index", "inner-overflow", NULL, ABORTED},
    {INNER, "member_by_negative_index", "inner-overflow", "ann", ABORTED},
    {INNER, "row_by_index", "inner-overflow", "board", ABORTED},
    {INNER, "row_through_a_pointer", "inner-overflow", NULL, ABORTED},
    {INNER, "row_of_variable_length", "inner-overflow", "board", ABORTED},
    {INNER, "member_by_strcpy", "inner-overflow", NULL, ABORTED},
    {INNER, "row_by_sprintf", "inner-overflow", "names", ABORTED},
    {INNER, "member_by_scanf", "inner-overflow", "ann", ABORTED},
    {INNER, "index_past_the_red_zone", "local-overflow", "first", ABORTED},
    {UNSET, "sum_never_started", "uninitialized-read", "sum", 0},
    {UNSET, "set_only_in_the_last_round", "uninitialized-read", "best", 0},
    {UNSET, "pointer_never_aimed", "uninitialized-read", "target", ABORTED},
    {UNSET, "left_unset_by_a_function", "uninitialized-read", "number", 0},
    {UNSET, "element_left_out", "uninitialized-read", "marks", 0},
    {UNSET, "element_of_variable_length_left_out", "uninitialized-read", "marks", 0},
    {UNSET, "element_copied_to_another_array", "uninitialized-read", "copy", 0},
    {UNSET, "masked_word_past_the_end", "heap-overflow", NULL, ABORTED},
    {UNSET, "length_not_yet_read", "uninitialized-read", "count", ABORTED},
    {UNSET, "member_left_out", "uninitialized-read", "entry", 0},
    {UNSET, "member_left_out_of_a_copy", "uninitialized-read", NULL, 0},
};

static const char *const fair_code[][2] = {
    {INNER, "fair_reaches"},        {UNSET, "fair_guards"}, {UNSET, "fair_masks"},
    {UNSET, "fair_writers_unseen"}, {UNSET, "fair_jumps"},  {UNSET, "fair_registers"},
    {UNSET, "fair_last_word"},
};

static struct scenario scenario_of(const char *program, const char *name, int index)
{
    return (struct scenario){program, name,
                             .compiler = compilers[(size_t)index % COUNT_OF(compilers)]};
}

static void assert_told_once(struct mistake mistake, int index)
{
    struct scenario scenario = scenario_of(mistake.program, mistake.name, index);
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, mistake.kind);
    ck_assert_int_eq(outcome.status, mistake.status);
    assert_marked_line(finding, scenario, "fault");
    assert_marked_line(finding, scenario, "alloc");
    if (mistake.variable != NULL)
        ck_assert_str_eq(string_at(finding, "variable.name"), mistake.variable);
}

TEST_EACH(a_mistake_is_told_once_at_its_line, COUNT_OF(mistakes) * COUNT_OF(compilers))
{
    assert_told_once(mistakes[(size_t)_i / COUNT_OF(compilers)], _i);
}

static const struct mistake unoptimised_mistakes[] = {
    {UNSET, "member_left_out_of_a_result", "uninitialized-read", "result", 0},
    {UNSET, "member_left_out_of_an_argument", "uninitialized-read", "passed", 0},
    {UNSET, "element_used_on_one_path", "uninitialized-read", "marks", 0},
    {UNSET, "result_never_returned", "uninitialized-read", "sign_of", 0},
    {UNSET, "declaration_jumped_over", "uninitialized-read", "total", 0},
    {UNSET, "read_by_its_own_initialiser", "uninitialized-read", "total", 0},
    {UNSET, "member_copied_to_a_global", "uninitialized-read", "next", 0},
};

TEST_EACH(unoptimised_code_shows_more_unset_values, COUNT_OF(unoptimised_mistakes))
{
    assert_told_once(unoptimised_mistakes[_i], 0);
}

TEST_EACH(a_returned_array_keeps_its_address, COUNT_OF(compilers))
{
    struct scenario scenario = scenario_of(INNER, "returned_array", _i);
    assert_silent(run_corrected(scenario));
    json_t *finding = only_finding(run_wrong(scenario), "use-after-return");
    assert_marked_line(finding, scenario, "fault");
    ck_assert_str_eq(string_at(finding, "variable.name"), "text");
}

TEST_EACH(fair_code_is_silent, COUNT_OF(fair_code) * COUNT_OF(compilers))
{
    const char *const *code = fair_code[(size_t)_i / COUNT_OF(compilers)];
    assert_silent(run_corrected(scenario_of(code[0], code[1], _i)));
}
