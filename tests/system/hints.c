/* Each hint is given where the evidence is there, and only there. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

enum way { REBUILT, PLAIN, WITH_PLUGIN /* which alone sees a load of unset bytes */ };

struct mistake {
    const char *name;
    const char *hint; /* NULL: there must be none */
    const char *words;
    enum way way;
};

static const struct mistake sizes[] = {
    {"sizeof_variable", "sizeof-pointer", "struct node needs 24", REBUILT},
    {"sizeof_typedef_in_a_wrapper", "sizeof-pointer", "sizeof(List) is 8 bytes", REBUILT},
    {"sizeof_string", "sizeof-pointer", "strlen + 1", REBUILT},
    {"sizeof_array_parameter", "sizeof-pointer", "times sizeof(int)", REBUILT},
    {"array_of_pointers", NULL, NULL, REBUILT},
    {"sizeof_another_type", "wrong-sizeof", "sizeof(float) is 4 bytes; double needs 8", REBUILT},
    {"sizeof_a_type_used_nowhere_else", "wrong-sizeof", "sizeof(Key) is 4 bytes", REBUILT},
    {"count_without_sizeof", "missing-sizeof", "20 bytes hold only 5", REBUILT},
    {"count_without_sizeof", "missing-sizeof", "20 bytes hold only 5", PLAIN},
    {"less_than_one_element", "missing-sizeof", "sizeof(Node)", REBUILT},
    {"sum_without_parentheses", "missing-sizeof", "parentheses", REBUILT},
    {"growth_without_sizeof", "missing-sizeof", "8 bytes hold only 2", REBUILT},
    {"size_from_elsewhere", NULL, NULL, REBUILT},
    {"allocated_before_counting", "empty-block", "the size was 0", REBUILT},
    {"capacity_doubled_from_zero", "empty-block", "has to start above 0", REBUILT},
    {"open_array", NULL, NULL, REBUILT},
    {"sizeof_a_calculation", "wrong-sizeof", "room that one number takes", REBUILT},
    {"sizeof_a_length", "wrong-sizeof", "sizeof(strlen(text)) is the room", REBUILT},
    {"sizeof_a_row", NULL, NULL, REBUILT},
    {"area_without_sizeof", "missing-sizeof", "16 bytes hold only 4", REBUILT},
};

static const struct mistake strings[] = {
    {"strlen_alone", "missing-terminator", "Allocate strlen(name) + 1.", REBUILT},
    {"terminator_by_hand", "missing-terminator", "one byte more", REBUILT},
    {"terminator_by_memcpy", "missing-terminator", "one byte more", REBUILT},
    {"no_terminator_at_all", "missing-terminator", "there is none", REBUILT},
    {"terminator_past_the_end", "missing-terminator", "does not fit", PLAIN},
    {"wide_terminator_past_the_end", "missing-terminator", "one wchar_t more", PLAIN},
    {"wide_terminator_by_wcscpy", "missing-terminator", "one wchar_t more", REBUILT},
    {"separator_not_counted", "string-too-long", "a block of 4 bytes", REBUILT},
    {"word_of_any_length", "unlimited-input", "%9s", REBUILT},
    {"strcat_onto_nothing", "unset-string", "start with strcpy", REBUILT},
    {"strcat_of_nothing", NULL, NULL, REBUILT},
    {"literal_changed", "read-only-literal", "cannot be changed", REBUILT},
    {"shift_by_memcpy", "use-memmove", "same arguments", REBUILT},
    {"shift_by_strcpy", "use-memmove", "strlen(from) + 1", REBUILT},
    {"one_added_inside_strlen", "missing-terminator", "outside the parentheses", PLAIN},
    {"terminator_copied_by_a_loop", "missing-terminator", "one byte more", REBUILT},
    {"terminator_copied_from_an_array", "missing-terminator", "strlen(text) + 1", REBUILT},
    {"letter_copied_one_too_far", "off-by-one", "i <= 4", REBUILT},
    {"appended_by_a_macro", "string-too-long", "a block of 9 bytes", PLAIN},
    {"zero_among_flags", "off-by-one", "index 5, one too far", REBUILT},
    {"zero_after_text", "missing-terminator", "one byte more", REBUILT},
    {"string_longer_than_its_member", NULL, NULL, PLAIN},
};

static const struct mistake indexes[] = {
    {"sizeof_in_a_variable", "loop-too-long", "lets i go up to 49", REBUILT},
    {"member_too_short", NULL, NULL, REBUILT},
    {"member_of_the_last_too_short", NULL, NULL, REBUILT},
    {"cleared_one_too_far", "off-by-one", "i <= 5", REBUILT},
    {"cleared_one_too_far", "off-by-one", "Only index 5", PLAIN},
    {"wrong_size_for_memset", "size-too-large", "the 12 bytes", REBUILT},
    {"inclusive_loop", "off-by-one", "column <= columns", REBUILT},
    {"counting_down_from_the_length", "off-by-one", "index 4, one too far", REBUILT},
    {"one_element_found_later", "off-by-one", "Only index 5", PLAIN},
    {"one_element_by_the_kernel", NULL, NULL, REBUILT},
    {"wrong_stride", NULL, NULL, REBUILT},
    {"appending", "array-full", "room for 4 elements", REBUILT},
    {"negative_remainder", "negative-index", "% of a negative number", REBUILT},
    {"negative_remainder", "negative-index", "landed on index -1", PLAIN},
    {"pointer_walks_back", NULL, NULL, REBUILT},
    {"unsigned_countdown", "negative-index", "i >= 0 is always true", REBUILT},
    {"double_scanned_into_a_float", "size-too-large", "that type, %f", PLAIN},
    {"counting_from_garbage", "use-calloc", "calloc", WITH_PLUGIN},
    {"adding_garbage", "unset-variable", "Fill it before this line", WITH_PLUGIN},
    {"neighbour_on_the_last_pass", "off-by-one", "j + 1 on the last pass", REBUILT},
    {"bound_in_a_macro", "off-by-one", "i <= ROWS", REBUILT},
    {"bound_that_a_flag_may_set", NULL, NULL, REBUILT},
    {"scanned_one_too_far", "off-by-one", "i <= n", PLAIN},
    {"named_one_too_far", "off-by-one", "i <= 2", REBUILT},
    {"tested_after_the_first_pass", "off-by-one", "i <= 4", REBUILT},
    {"reversed_from_the_length", "off-by-one", "index 4, one too far.", REBUILT},
    {"counter_stepped_by_another_loop", "endless-loop", "runs while j < 4", REBUILT},
    {"index_times_sizeof", "index-in-bytes", "out of i * sizeof(float)", REBUILT},
    {"adding_to_garbage_in_full", "use-calloc", "calloc", WITH_PLUGIN},
    {"stepping_only_the_index", "unset-variable", "Fill it before this line", WITH_PLUGIN},
};

static const struct mistake pointers[] = {
    {"kept_across_realloc", "stale-after-realloc", "keep an index", REBUILT},
    {"freed_after_realloc", "stale-after-realloc", "frees the old block itself", REBUILT},
    {"next_after_free", "freed-too-soon", "Read node->next before", REBUILT},
    {"alias_after_free", NULL, NULL, REBUILT},
    {"advanced_pointer", "interior-pointer", "2 bytes into", REBUILT},
    {"free_of_local", "not-from-malloc", "on the stack", REBUILT},
    {"free_of_global", "not-from-malloc", "global variable table,", REBUILT},
    {"free_of_literal", "not-from-malloc", "string literal \"unnamed\"", REBUILT},
    {"free_of_nonsense", NULL, NULL, REBUILT},
    {"free_of_getenv", "not-from-malloc", "environment variables", PLAIN},
    {"free_of_localtime", "not-from-malloc", "belongs to a library", PLAIN},
    {"member_never_set", "uninitialized-pointer", "member next was never", PLAIN},
    {"member_never_set_on_the_line", "uninitialized-pointer", "node->next was never", WITH_PLUGIN},
    {"local_never_set", "uninitialized-pointer", "counter is declared", PLAIN},
    {"local_set_by_a_macro", NULL, NULL, REBUILT},
    {"allocation_not_checked", "unchecked-allocation", "of -12 bytes", REBUILT},
    {"unrelated_null", NULL, NULL, REBUILT},
    {"scanf_without_ampersand", "number-as-pointer", "Write &age", REBUILT},
    {"element_scanned_without_ampersand", "number-as-pointer", "Write &numbers[0].", PLAIN},
    {"number_in_a_pointer", "number-as-pointer", "population holds 8400000", REBUILT},
    {"unset_local_that_is_not_used", NULL, NULL, PLAIN},
};

static const struct mistake resources[] = {
    {"file_left_open", "unclosed-file", "fclose", REBUILT},
    {"fopen_not_checked", "unopened-file", "file is NULL", PLAIN},
    {"free_of_stdin", "not-from-malloc", "stdin, stdout or stderr", PLAIN},
    {"free_of_an_open_file", "unclosed-file", "use fclose here, not free", PLAIN},
    {"directory_left_open", "unclosed-file", "Call closedir", PLAIN},
    {"mutual_recursion", "deep-recursion", "again and again", REBUILT},
    {"huge_local", "huge-local", "huge, declared at", REBUILT},
};

static size_t count_lines(const char *text)
{
    size_t lines = 0;
    for (; *text != '\0'; text++)
        lines += *text == '\n';
    return lines;
}

static void assert_hint_with(const char *compiler, const char *program, struct mistake mistake)
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = program, mistake.name, "--uninit=error --leaks=all", compiler});
    ck_assert_msg(json_array_size(outcome.findings) == 1, "%s:\n%s", mistake.name, outcome.err);
    ck_assert_uint_le(count_lines(outcome.err), 40);
    const char *id = json_string_value(member(outcome.findings, "0.hints.0.id"));
    ck_assert_msg(id && mistake.hint ? strcmp(id, mistake.hint) == 0 : id == mistake.hint,
                  "%s got %s from %s:\n%s", mistake.name, id ? id : "no hint", compiler,
                  outcome.err);
    if (mistake.hint != NULL)
        assert_contains(string_at(outcome.findings, "0.hints.0.text"), mistake.words);
}

static void assert_hint(const char *program, struct mistake mistake)
{
    static const char *const compilers[][2] = {
        [REBUILT] = {"heapguard cc", "HEAPGUARD_CC=clang heapguard cc"},
        [PLAIN] = {"gcc", "clang"},
        [WITH_PLUGIN] = {"heapguard cc"},
    };
    for (size_t i = 0; i < COUNT_OF(compilers[0]) && compilers[mistake.way][i] != NULL; i++)
        assert_hint_with(compilers[mistake.way][i], program, mistake);
}

TEST_EACH(a_hint_about_sizes_follows_from_the_evidence, COUNT_OF(sizes))
{
    assert_hint("size_hints", sizes[_i]);
}

TEST_EACH(a_hint_about_strings_follows_from_the_evidence, COUNT_OF(strings))
{
    assert_hint("string_hints", strings[_i]);
}

TEST_EACH(a_hint_about_indexes_follows_from_the_evidence, COUNT_OF(indexes))
{
    assert_hint("index_hints", indexes[_i]);
}

TEST_EACH(a_hint_about_pointers_follows_from_the_evidence, COUNT_OF(pointers))
{
    assert_hint("pointer_hints", pointers[_i]);
}

TEST_EACH(a_hint_about_resources_follows_from_the_evidence, COUNT_OF(resources))
{
    assert_hint("resource_hints", resources[_i]);
}

TEST(only_the_subscript_at_fault_is_blamed)
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = "index_hints", "remainder_in_another_subscript", .compiler = "heapguard cc"});
    assert_contains(outcome.err, "uses index -1");
    assert_lacks(outcome.err, "negative number");
}

TEST(an_injected_failure_is_named_as_such)
{
    struct outcome outcome =
        run_wrong((struct scenario){.program = "pointer_hints", "next_after_free", "--fail=1"});
    assert_silent(outcome);
    outcome =
        run_wrong((struct scenario){.program = "pointer_hints", "kept_across_realloc", "--fail=1"});
    assert_contains(string_at(only_finding(outcome, "null-dereference"), "hints.0.text"),
                    "asked to make it fail");
}

static const struct {
    const char *program, *name, *compiler, *words;
} wordings[] = {
    {"resource_hints", "file_closed_twice", "gcc",
     "double free: fclose was given a file that was already closed"},
    {"resource_hints", "directory_closed_twice", "gcc",
     "closedir was given a directory that was already closed"},
    {"resource_hints", "file_used_after_closing", "gcc",
     "fgetc used a file that was already closed"},
    {"resource_hints", "file_used_after_closing", "gcc -fno-plt",
     "the file (block #1) was opened at"},
    {"resource_hints", "free_of_an_open_file", "gcc",
     "invalid free: free was given a file that is still open"},
    {"resource_hints", "directory_left_open", "gcc -s -fcf-protection -Wl,-z,ibtplt",
     "1 directory was never closed"},
    {"resource_hints", "pattern_never_released", "gcc", "without calling regfree"},
    {"index_hints", "one_element_by_the_kernel", "heapguard cc", "did not rebuild"},
    {"index_hints", "index_far_past_the_end", "heapguard cc",
     "read 4 bytes, starting 12 bytes after the end"},
    {"index_hints", "index_far_before_the_start", "heapguard cc",
     "read 1 byte, starting 6 bytes before the"},
    {"index_hints", "canary_crossed_before_the_fence", "gcc",
     "stopped here, 8 bytes after the end"},
    {"index_hints", "canary_crossed_before_the_fence", "gcc", "had already been overwritten"},
    {"index_hints", "more_offered_than_fits", "gcc -O2 -D_FORTIFY_SOURCE=2",
     "told it could write 9 bytes into"},
};

TEST_EACH(a_report_speaks_of_what_the_program_did, COUNT_OF(wordings))
{
    struct outcome outcome = run_wrong((struct scenario){
        .program = wordings[_i].program, wordings[_i].name, .compiler = wordings[_i].compiler});
    assert_contains(outcome.err, wordings[_i].words);
}

TEST(a_whole_canary_is_not_said_to_be_overwritten)
{
    struct outcome outcome =
        run_wrong((struct scenario){.program = "index_hints", "index_far_past_the_end"});
    only_finding(outcome, "heap-overflow");
    assert_lacks(outcome.err, "overwritten");
}

TEST(closing_once_is_silent_and_so_is_freeing_a_copy_of_a_file)
{
    assert_silent(
        run_corrected((struct scenario){.program = "resource_hints", "file_closed_twice"}));
    assert_silent(
        run_corrected((struct scenario){.program = "resource_hints", "directory_closed_twice"}));
    assert_silent(
        run_corrected((struct scenario){.program = "resource_hints", "free_of_an_open_file"}));
}

TEST(heapguards_own_exit_handler_is_no_caller)
{
    struct outcome outcome =
        run_wrong((struct scenario){.program = "resource_hints", "crash_in_the_last_flush"});
    assert_contains(outcome.err, "called from exit");
    assert_lacks(outcome.err, "check_at_exit");
}
