/* A hint names the cause, where that is not on the line at fault; and only if it is the cause. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

static const struct {
    const char *name;
    const char *hint; /* NULL: there must be none */
    const char *words;
    bool without_rebuilding; /* `run` gives it too */
} causes[] = {
    {"pushed_onto_a_copy", "assigned-in-copy", "push assigns to its parameter top", true},
    {"walked_in_a_copy", NULL, NULL, true},
    {"grown_in_a_copy", "assigned-in-copy", "gives grow only a copy of marks", false},
    {"element_scanned_by_value", "number-as-pointer", "Write &marks[i].", true},
    {"member_scanned_by_value", "number-as-pointer", "Write &node->value.", true},
    {"pointers_sorted_as_structs", "wrong-indirection", "is itself a struct node *", false},
    {"structs_sorted_as_pointers", "wrong-indirection", "cast it to const struct node *", true},
    {"table_of_zeros_as_pointers", "wrong-indirection", "as int table[][3]", true},
    {"row_that_is_null", NULL, NULL, true},
    {"mapping_failed", "failed-mapping", "MAP_FAILED", true},
    {"accents_counted_as_one", "accented-letters", "only 4 characters, but takes 6 bytes", false},
    {"accents_in_a_word_too_long_anyway", "string-too-long", "needs 7 bytes", false},
    {"accent_as_an_index", "accented-letters", "text[0] is -61", false},
    {"pointer_read_back", "received-pointer", "filled in the pointer loaded.name", true},
    {"either_of_two_ends", "endless-loop", "Write && in place of ||", false},
    {"element_is_either_of_two_ends", "endless-loop", "whatever line[at] holds", false},
    {"comparison_stored", "endless-loop", "(c = getchar())", false},
    {"read_only_once", "endless-loop", "runs while c != '\\n', and nothing", false},
    {"stepped_through_a_pointer", "array-full", "room for 4 elements", false},
    {"wrong_counter_stepped", "endless-loop", "runs while column < rows", true},
    {"index_tested_last", "tested-too-late", "Put the test of at first", false},
    {"ends_pass_each_other", "negative-index", "for as long as left != right", false},
    {"search_passes_the_terminator", "loop-too-long", "'\\0' is at index 3", false},
    {"last_word_has_no_space", "past-terminator", "runs while *text != ' '", false},
    {"nothing_was_found", "unchecked-result", "found is NULL because find returned NULL", true},
    {"search_was_skipped", NULL, NULL, true},
    {"walked_off_the_list", "end-of-list", "Test node != NULL", true},
    {"filled_with_the_first_character", "missing-terminator", "20 characters are all 'a'", false},
    {"divisors_from_zero", "zero-divisor", "Start it at 1", true},
    {"count_never_stepped", "zero-divisor", "count is still the 0", true},
    {"nothing_was_counted", NULL, NULL, true},
};

static void assert_cause(int index, const char *compiler)
{
    bool hangs = strcmp(causes[index].name, "wrong_counter_stepped") == 0;
    struct scenario scenario = {"causes", causes[index].name, hangs ? "--timeout=1" : NULL,
                                compiler, NULL};
    struct outcome outcome = run_wrong(scenario);
    json_t *last = json_array_get(outcome.findings, json_array_size(outcome.findings) - 1);
    ck_assert_msg(last != NULL, "%s is silent", scenario.name);
    ck_assert_msg((member(last, "hints") != NULL) == (causes[index].hint != NULL), "%s",
                  outcome.err);
    if (causes[index].hint != NULL) {
        assert_contains(string_at(last, "hints.0.text"), causes[index].words);
        ck_assert_str_eq(string_at(last, "hints.0.id"), causes[index].hint);
    }
    scenario.options = NULL;
    assert_silent(run_corrected(scenario));
}

TEST_EACH(the_hint_names_the_cause, COUNT_OF(causes))
{
    assert_cause(_i, "heapguard cc");
    if (causes[_i].without_rebuilding)
        assert_cause(_i, "gcc");
}

static const struct {
    const char *name, *hint, *words;
} unset_causes[] = {
    {"tie_forgotten", "missing-case", "only on lines 104 and 106, and none of them ran"},
    {"flag_raised_by_a_macro", "missing-case", "only on line 204, which did not run. Give it the"},
    {"size_used_before_it_is_read", "set-later", "only later, on line 305"},
    {"tested_before_the_first_read", "set-later", "read first and test afterwards"},
    {"sum_with_no_start", "unset-variable", "usually 0"},
    {"product_with_no_start", "unset-variable", "Set it to 1"},
    {"maximum_with_no_start", "unset-variable", "the largest or the smallest"},
    {"never_given_a_value", "unset-variable", "no line gives width a value"},
    {"callee_stored_nothing", "missing-case", "look_up was given the address of age"},
    {"one_past_those_filled", "past-filled", "k <= count. Did you mean <?"},
    {"row_filled_in_part", "past-filled",
     "reads table[1][2]. The loop on line 68 takes column up to 3"},
    {"whole_array_searched", "past-terminator", "ends with the '\\0' at line[3]"},
    {"flag_tested_after_its_loop", "missing-case", "which did not run. Give it the"},
    {"reversed_from_one_too_high", "past-filled", "counts at down, and starts too high"},
    {"word_taken_for_a_line", "past-terminator", "reads one word, and the string is now \"ab\""},
    {"second_string_left_empty", "past-terminator", "The string is empty"},
    {"terminator_one_too_far", "missing-terminator", "one at pet.name[4], which is too far"},
    {"total_passed_with_no_start", "unset-variable", "add_to reads total through a pointer"},
    {"member_of_a_block_forgotten", "unset-variable", "stored in its member age"},
    {"counts_never_cleared", "unset-variable", "= {0}"},
    {"flags_never_cleared", "unset-variable", "= {0}"},
};

TEST_EACH(the_hint_says_why_a_value_is_unset, COUNT_OF(unset_causes))
{
    struct scenario scenario = {"unset_causes", unset_causes[_i].name, .compiler = "heapguard cc"};
    json_t *finding = json_array_get(run_wrong(scenario).findings, 0);
    assert_contains(string_at(finding, "hints.0.text"), unset_causes[_i].words);
    ck_assert_str_eq(string_at(finding, "hints.0.id"), unset_causes[_i].hint);
    assert_silent(run_corrected(scenario));
}

TEST(a_pointer_that_was_never_set_is_named_without_a_rebuild)
{
    write_file("point.c", "#include <stdio.h>\n"
                          "static void place(void) {\n"
                          "    int *point;\n"
                          "    *point = 4;\n"
                          "}\n"
                          "int main(void) { puts(\"placing\"); place(); }\n");
    struct outcome outcome = run("gcc -g point.c && exec heapguard run ./a.out");
    assert_contains(outcome.err, "point, an int *, is declared at point.c:3");
}

TEST(a_pointer_is_not_described_by_a_neighbour)
{
    write_file("copy.c",
               "#include <string.h>\n"
               "int main(int argc, char **argv) { char name[4]; strcpy(name, argv[1]); }\n");
    assert_contains(run("heapguard cc copy.c && ./a.out toolong").err,
                    "argv = the program's arguments");
}

TEST(a_temporary_is_called_one)
{
    write_file("view.cpp",
               "struct Town { int size = 5; const int *where() const { return &size; } };\n"
               "int main()\n{\n"
               "    const int *size = Town().where();\n"
               "    return *size;\n}\n");
    json_t *finding = only_finding(run("heapguard c++ -w view.cpp && ./a.out"), "use-after-scope");
    assert_contains(string_at(finding, "message"), "a temporary object");
    assert_contains(string_at(finding, "hints.0.text"), "size, declared at view.cpp:4");
}

TEST(a_line_that_the_optimiser_merged_is_not_blamed_on_a_missing_flag)
{
    write_file("merged.c", "int first[4], second[4];\n"
                           "int main(int argc, char **argv)\n{\n"
                           "    if (argv[1][0] == 'a')\n        first[argc + 2] = 1;\n"
                           "    else\n        second[argc + 2] = 1;\n}\n");
    struct outcome outcome = run("HEAPGUARD_CC=clang heapguard cc -O2 merged.c && ./a.out a");
    only_finding(outcome, "global-overflow");
    assert_contains(outcome.err, "merged.c");
    assert_lacks(outcome.err, "with -g");
}
