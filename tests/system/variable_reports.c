/* A report about a variable names it, and gives the hint that the evidence shows. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

static const struct {
    const char *name, *message, *hint, *advice;
} mistakes[] = {
    {"loop_to_the_length", "wrote marks[5], but marks has 5 elements, 0 to 4", "off-by-one",
     "Did you mean <?"},
    {"loop_to_sizeof", "read marks[5]", "index-in-bytes", "Divide it by sizeof(marks[0])"},
    {"push_onto_a_full_stack", "wrote stack[4]", "array-full", "or make stack larger"},
    {"index_below_zero", "read days[-1]", "negative-index", "uses index -1"},
    {"column_past_the_row", "wrote seats[1][4], but seats[1] has 4 elements", "off-by-one",
     "its last index is 3"},
    {"name_longer_than_its_member", "strcpy wrote 9 bytes into pet.name, which has only 6",
     "string-too-long", "or make pet.name larger"},
    {"appended_to_its_first_text", "strcat wrote 4 bytes where path has only 1 left",
     "string-too-long", "Put a size between the brackets"},
    {"no_room_for_the_terminator", "strcpy wrote 6 bytes into word", "missing-terminator",
     "Give word one element more"},
    {"word_of_any_length", "into choice", "unlimited-input", "Write %3s"},
    {"double_scanned_into_a_float", "8 bytes into price", "size-too-large", "that type, %f"},
    {"local_array_returned", "text after make_label had returned", "returned-local",
     "returns the address of text"},
    {"declared_inside_if", "text after the braces", "declared-too-deep", "Declare text outside"},
    {"total_with_no_start", "used total, which was never set", "unset-variable", "stored in total"},
    {"element_never_set", "used marks[0], which was never set", "unset-variable", "= {0}"},
    {"member_never_set", "used points[1].y, which", "unset-variable", "each part of points"},
    {"pointer_with_no_target", "count, which was never set", "uninitialized-pointer",
     "count has no value yet"},
    {"appended_to_garbage", "line[0] was never set", "unset-string", "start with strcpy"},
    {"set_number_scanned", "NULL", "number-as-pointer", "Write &age"},
    {"unset_number_scanned", "age, which was never set", "number-as-pointer", "Write &age"},
    {"character_printed_as_a_string", "address 0x42", "number-as-pointer", "Print it with %c"},
    {"arguments_in_another_order", "address 0x7", "wrong-format", "argument 1 after the format"},
    {"argument_that_was_not_given", "NULL", "missing-argument", "only 2 arguments"},
    {"huge_variable_length", "the stack", "huge-local", "sieve, declared at"},
};

TEST_EACH(the_report_names_the_variable_and_the_cause, COUNT_OF(mistakes))
{
    struct scenario scenario = {"variable_hints", mistakes[_i].name, .compiler = "heapguard cc"};
    json_t *finding = json_array_get(run_wrong(scenario).findings, 0);
    assert_contains(string_at(finding, "message"), mistakes[_i].message);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), mistakes[_i].hint);
    assert_contains(string_at(finding, "hints.0.text"), mistakes[_i].advice);
    assert_silent(run_corrected(scenario));
}

TEST(an_overrun_member_is_drawn_with_what_follows_it)
{
    const char *report =
        run_wrong((struct scenario){"variable_hints", "name_longer_than_its_member",
                                    .compiler = "heapguard cc"})
            .err;
    assert_contains(report, "| W  h  i  s  k  e  | r  s  \\0\n");
    assert_contains(report, "is declared at");
}

TEST(a_pointer_that_an_undeclared_function_cut_short_is_explained)
{
    write_file("a.c", "#include <stdio.h>\n"
                      "int main(void) {\n"
                      "    char line[] = \"a,b\";\n"
                      "    char *field = strtok(line, \",\");\n"
                      "    return field[0];\n"
                      "}\n");
    must_run("heapguard cc -w -std=gnu89 a.c");
    json_t *finding = only_finding(run("./a.out"), "wild-access");
    ck_assert_str_eq(string_at(finding, "hints.0.id"), "missing-include");
    assert_contains(string_at(finding, "hints.0.text"), "strtok was not declared");
}
