/* A report about a variable names it, and gives the hint that the evidence shows. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

#define VARIABLES "variable_hints"
#define ARGUMENTS "unset_arguments"
#define INPUT "input_mistakes"
#define STRUCTURES "structure_mistakes"

static const struct {
    const char *program, *name, *message, *hint, *advice;
} mistakes[] = {
    {VARIABLES, "loop_to_the_length", "wrote marks[5], but marks has 5 elements, 0 to 4",
     "off-by-one", "Did you mean <?"},
    {VARIABLES, "loop_to_sizeof", "read marks[5]", "index-in-bytes",
     "Divide it by sizeof(marks[0])"},
    {VARIABLES, "push_onto_a_full_stack", "wrote stack[4]", "array-full", "make stack larger"},
    {VARIABLES, "index_below_zero", "read days[-1]", "negative-index", "uses index -1"},
    {VARIABLES, "column_past_the_row", "wrote seats[1][4], but seats[1] has 4 elements",
     "off-by-one", "its last index is 3"},
    {VARIABLES, "name_longer_than_its_member",
     "strcpy wrote 9 bytes into pet.name, which has only 6", "string-too-long",
     "make pet.name larger"},
    {VARIABLES, "appended_to_its_first_text", "strcat wrote 4 bytes where path has only 1 left",
     "string-too-long", "Put a size between the brackets"},
    {VARIABLES, "no_room_for_the_terminator", "strcpy wrote 6 bytes into word",
     "missing-terminator", "Give word one element more"},
    {VARIABLES, "word_of_any_length", "into choice", "unlimited-input", "Write %3s"},
    {VARIABLES, "double_scanned_into_a_float", "8 bytes into price", "size-too-large",
     "that type, %f"},
    {VARIABLES, "local_array_returned", "text after make_label had returned", "returned-local",
     "returns the address of text"},
    {VARIABLES, "declared_inside_if", "text after the braces", "declared-too-deep",
     "Declare text outside"},
    {VARIABLES, "total_with_no_start", "used total, which was never set", "missing-case",
     "which did not run"},
    {VARIABLES, "element_never_set", "used marks[0], which was never set", "skipped-element",
     "marks[0] was skipped"},
    {VARIABLES, "member_never_set", "used points[1].y, which", "unset-variable",
     "stored in points[1].y"},
    {VARIABLES, "pointer_with_no_target", "count, which was never set", "uninitialized-pointer",
     "count has no value yet"},
    {VARIABLES, "appended_to_garbage", "line[0] was never set", "unset-string",
     "start with strcpy"},
    {VARIABLES, "set_number_scanned", "NULL", "number-as-pointer", "Write &age"},
    {VARIABLES, "unset_number_scanned", "age, which was never set", "number-as-pointer",
     "Write &age"},
    {VARIABLES, "character_printed_as_a_string", "address 0x42", "number-as-pointer",
     "Print it with %c"},
    {VARIABLES, "arguments_in_another_order", "address 0x7", "wrong-format",
     "argument 1 after the format"},
    {VARIABLES, "argument_that_was_not_given", "NULL", "missing-argument", "only 2 arguments"},
    {VARIABLES, "huge_variable_length", "the stack", "huge-local", "sieve, declared at"},
    {VARIABLES, "push_onto_a_last_member", "wrote pile.items[4], but pile.items has 4 elements",
     "array-full", "make pile.items larger"},
    {VARIABLES, "transposed_the_wrong_way", "wrote turned[0][2]", "off-by-one",
     "j on the last pass"},
    {VARIABLES, "row_past_a_variable_length", "past the end of table", "off-by-one",
     "table has 3 rows"},
    {VARIABLES, "last_character_of_nothing", "read line[-1]", "negative-index", "An empty string"},
    {VARIABLES, "declared_before_its_length", "past the end of marks", "empty-block",
     "never grows"},
    {VARIABLES, "declared_with_a_negative_length", "past the end of marks", "empty-block",
     "0 or less"},
    {VARIABLES, "search_with_no_last_return", "result of position_of, which had returned no value",
     "missing-return", "every path through position_of"},
    {ARGUMENTS, "arguments_with_no_room_for_null", "execv read 24 bytes", "missing-null",
     "Store NULL"},
    {ARGUMENTS, "arguments_that_never_end", "execv used arguments[1], which", "missing-null",
     "Store NULL"},
    {ARGUMENTS, "condition_never_initialised", "used queue.ready", "missing-init",
     "Call pthread_cond_init"},
    {ARGUMENTS, "action_with_no_flags", "sigaction used action.sa_flags", "unset-variable",
     "= {0}"},
    {ARGUMENTS, "date_with_no_summer_time", "mktime used date.tm_isdst", "unset-variable", "= {0}"},
    {ARGUMENTS, "date_printed_with_no_month", "strftime used date.tm_mon", "unset-variable",
     "= {0}"},
    {ARGUMENTS, "date_printed_with_no_weekday", "asctime used date.tm_wday", "unset-variable",
     "= {0}"},
    {ARGUMENTS, "poll_with_no_events", "poll used entries[1].events", "unset-variable", "= {0}"},
    {ARGUMENTS, "signals_never_emptied", "sigprocmask used blocked", "unset-variable", "= {0}"},
    {ARGUMENTS, "sleep_with_no_seconds", "nanosleep used span.tv_sec", "unset-variable", "= {0}"},
    {ARGUMENTS, "address_with_no_port", "bind used address.sin_port", "unset-variable", "= {0}"},
    {ARGUMENTS, "hints_not_cleared", "getaddrinfo used hints.ai_flags", "unset-variable", "= {0}"},
    {ARGUMENTS, "length_not_given", "getsockname used length, which", "missing-case",
     "which did not run"},
    {INPUT, "number_that_did_not_come", "used age, which was never set", "unchecked-input",
     "stored nothing in age"},
    {INPUT, "line_that_did_not_come", "line[0] was never set", "unchecked-input",
     "not return NULL"},
    {INPUT, "input_that_was_skipped", "used age", "missing-case", "could have set age"},
    {INPUT, "float_scanned_into_a_double", "weight, half of which was never set", "wrong-format",
     "for double, %lf"},
    {INPUT, "int_scanned_into_a_long", "count, half of which", "wrong-format", "for long, %ld"},
    {INPUT, "word_scanned_into_a_char", "2 bytes into answer", "char-as-string", "\" %c\""},
    {VARIABLES, "address_of_a_char_appended", "past the end of letter", "char-as-string",
     "&letter is not"},
    {VARIABLES, "character_compared_as_a_string", "address 0x79", "char-as-string",
     "character 'y'"},
    {VARIABLES, "array_of_unset_pointers", "names[0], which", "uninitialized-pointer",
     "names[0] has no value"},
    {VARIABLES, "printed_into_itself", "overlap", "use-memmove", "a second array"},
    {INPUT, "unset_member_scanned", "had never set", "number-as-pointer", "Write &student->age"},
    {STRUCTURES, "text_with_no_end", "strlen read a string", "missing-terminator",
     "Store it yourself"},
    {STRUCTURES, "row_with_no_start", "had never set", "use-calloc", "allocate with calloc"},
    {STRUCTURES, "field_that_is_missing", "NULL", "unchecked-result",
     "strtok may have returned NULL"},
    {STRUCTURES, "link_left_to_a_freed_node", "already freed", "dangling-link",
     "remove_second freed this node"},
    {STRUCTURES, "member_freed_after_its_owner", "already freed", "freed-too-soon",
     "Free link->word first"},
    {STRUCTURES, "copied_to_an_unset_member", "had never set", "uninitialized-pointer",
     "a block of its own"},
    {VARIABLES, "address_of_a_pointer_kept", "from job after", "returned-local",
     "write job with no &"},
};

TEST_EACH(the_report_names_the_variable_and_the_cause, COUNT_OF(mistakes))
{
    struct scenario scenario = {mistakes[_i].program, mistakes[_i].name, "--undefined=off",
                                .compiler = "heapguard cc"};
    json_t *finding = json_array_get(run_wrong(scenario).findings, 0);
    assert_contains(string_at(finding, "message"), mistakes[_i].message);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), mistakes[_i].hint);
    assert_contains(string_at(finding, "hints.0.text"), mistakes[_i].advice);
    assert_silent(run_corrected(scenario));
}

static const struct {
    const char *name, *words;
} tellings[] = {
    {"array_not_used_again", "marks = {11, 22}"},
    {"unset_element_copied_over_a_set_one", "marks = {7, (never set), (never set)}"},
    {"pointer_named_as_its_ended_target", "count = start of the old count"},
    {"number_written_through", "strcpy wrote at address 0x80808080"},
    {"rows_sorted_as_pointers", "cast it to const char *"},
    {"rows_passed_as_pointers", "as char names[][8]"},
};

TEST_EACH(the_report_tells_what_the_variables_hold, COUNT_OF(tellings))
{
    struct scenario scenario = {"shown_values", tellings[_i].name, .compiler = "heapguard cc"};
    assert_contains(run_wrong(scenario).err, tellings[_i].words);
    assert_silent(run_corrected(scenario));
}

TEST(an_overrun_member_is_drawn_with_what_follows_it)
{
    const char *report = run_wrong((struct scenario){VARIABLES, "name_longer_than_its_member",
                                                     .compiler = "heapguard cc"})
                             .err;
    assert_contains(report, "| W  h  i  s  k  e  | r  s  \\0\n");
    assert_contains(report, "is declared at");
}

TEST(an_unset_member_that_is_reallocated_is_not_said_to_be_in_a_block)
{
    struct scenario scenario = {VARIABLES, "unset_member_reallocated", .compiler = "heapguard cc"};
    const char *report = run_wrong(scenario).err;
    assert_contains(report, "the program used list.items, which was never set");
    assert_lacks(report, "A new block");
    assert_silent(run_corrected(scenario));
}

TEST(without_rebuilding_a_strcat_into_its_own_source_is_blamed_on_the_arrays_size)
{
    struct scenario scenario = {.program = VARIABLES, .name = "appended_into_its_source"};
    json_t *finding = only_finding(run_wrong(scenario), "overlapping-copy");
    assert_contains(string_at(finding, "hints.0.text"), "name.first has room for only 8 bytes");
    assert_silent(run_corrected(scenario));
}

TEST(a_member_that_the_optimiser_has_split_off_is_not_given_the_first_ones_name)
{
    write_file("a.c", "struct box { double width, height; };\n"
                      "int main(int argc, char **argv) {\n"
                      "    struct box box;\n"
                      "    box.width = argc;\n"
                      "    return box.width * box.height > 1;\n"
                      "}\n");
    must_run("heapguard cc -w -O2 a.c");
    const char *message = string_at(only_finding(run("./a.out"), "uninitialized-read"), "message");
    assert_contains(message, "box");
    assert_lacks(message, "width");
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
