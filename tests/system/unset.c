/* Inside rebuilt code, which bits were never set is known exactly. */
#include "base/compiler.h"
#include "tests/support/scenario.h"

#define UNSET "uninitialized-read"

static struct scenario named(const char *name)
{
    return (struct scenario){"unset_exactly", name, .compiler = "heapguard cc -fchecking"};
}

static const struct {
    const char *name, *message;
    int status;
} mistakes[] = {
    {"terminator_one_place_late", "but word[3] was never set", 0},
    {"swapped_and_widened", "used wide, which", 0},
    {"other_bit_of_a_byte", "used flags", 0},
    {"bit_merged_under_a_mask", "used words", 0},
    {"highest_bits_tested", "used words[1]", 0},
    {"far_into_a_local", "used counts[199999], which", 0},
    {"far_into_a_block", "read 1 byte that it had never set", 0},
    {"after_many_loads_beside_it", "read 4 bytes that it had never set", 0},
    {"kept_by_realloc", "read 1 byte that it had never set", 0},
    {"missing_result_handed_on_and_followed", "the result of pick,", ABORTED},
    {"unset_index", "used next, which", ABORTED},
};

TEST_EACH(a_mistake_gives_one_report_at_its_line, COUNT_OF(mistakes))
{
    struct scenario scenario = named(mistakes[_i].name);
    assert_silent(run_corrected(scenario));
    struct outcome outcome = run_wrong(scenario);
    json_t *finding = only_finding(outcome, UNSET);
    ck_assert_int_eq(outcome.status, mistakes[_i].status);
    assert_contains(string_at(finding, "message"), mistakes[_i].message);
    assert_marked_line(finding, scenario, "fault");
    if (strstr(scenario.name, "result") == NULL)
        assert_marked_line(finding, scenario, "alloc");
}

TEST(bytes_that_are_sent_are_judged_exactly_but_for_padding)
{
    assert_silent(run_corrected(named("sent_with_its_padding")));
    struct outcome outcome = run_wrong(named("sent_with_its_padding"));
    ck_assert_int_eq(number_at(only_finding(outcome, UNSET), "access.offset"), 18);
    assert_contains(outcome.err, "1 byte, at offset 18, was never set");
}

TEST(the_fill_is_not_shown_as_a_value)
{
    write_file("main.c", "int main(int count, char **words) { int low, high, sum, *at;\n"
                         "if (count > 5) low = high = sum = 0, at = &count;\n"
                         "sum += 3;\n"
                         "return low + high + sum + (at != 0); }\n");
    const char *report = run("heapguard cc -w main.c && ./a.out").err;
    assert_contains(report, "low = (never set), high = (never set)");
    ck_assert_msg(strstr(report, "168430") == NULL && strstr(report, "fefe") == NULL, "%s", report);
}

static const char *const stopping_mistakes[] = {
    "int size; memset(text, 0, size);",
    "int size; memcpy(node, text, size);",
    "memcpy(text, node->name, node->size);",
    "if (node->next != NULL) free(node->next);",
    "for (struct node *at = node; at != NULL; at = at->next)\n at->size = 1;",
};

TEST_EACH(a_warned_value_that_stops_the_program_is_explained_once, COUNT_OF(stopping_mistakes))
{
    write_file("body.h", stopping_mistakes[_i]);
    write_file("main.c", "#include <stdlib.h>\n#include <string.h>\n"
                         "struct node { int size; struct node *next; char name[8]; };\n"
                         "int main(void) { char text[8] = {0};\n"
                         "struct node *node = malloc(sizeof *node);\n"
                         "#include \"body.h\"\n"
                         "}\n");
    struct outcome outcome = run("heapguard cc -w main.c && ./a.out");
    ck_assert_int_eq(outcome.status, ABORTED);
    assert_contains(outcome.err, "This is the mistake that the warning above is about");
    ck_assert_msg(strstr(outcome.err, "overflow") == NULL, "%s", outcome.err);
}

TEST(a_crash_in_scanf_is_named_in_cxx_too)
{
    write_file("main.cpp", "#include <cstdio>\nint main() { int age = 0;\n"
                           "scanf(\"%d\", age);\n}\n");
    assert_contains(run("heapguard c++ -w main.cpp && echo 7 | ./a.out").err, "Write &age");
}

TEST(random_programs_agree_with_a_model_of_their_bits)
{
    assert_contains(must_run("\"$SOURCE/tests/generate-unset\" 1 2 -fchecking").out, "48 cases");
    must_run("\"$SOURCE/tests/generate-unset\" 3 1 -fchecking -O2");
}

TEST_EACH(no_byte_from_an_unseen_reader_is_accused, 2)
{
    assert_silent(
        run("heapguard c++ -O%d \"$SOURCE/tests/programs/unseen_readers.cpp\" && ./a.out", 2 * _i));
}

TEST_EACH(exercises_that_read_with_iostreams_are_silent, 2)
{
    assert_silent(
        run("heapguard c++ -O%d \"$SOURCE/tests/programs/first_year.cpp\" && ./a.out", 2 * _i));
}

/* One run shows the fill, and the next gets it as input. */
TEST(no_input_passes_for_the_fill)
{
    write_file("main.c", "#include <sys/syscall.h>\n#include <unistd.h>\n"
                         "int main(int count, char **words) { long number;\n"
                         "syscall(count > 1 ? SYS_write : SYS_read, count > 1, &number, 8);\n"
                         "return count == 1 && number == 0; }\n");
    assert_silent(run("heapguard cc main.c && ./a.out show | ./a.out"));
}

TEST(a_file_that_was_not_rebuilt_may_write_any_byte)
{
    write_file("plain.c", "void put(char *to, int byte) { *to = (char)byte; }\n");
    write_file("main.c",
               "void put(char *to, int byte);\n"
               "int main(void) { int sum = 0;\n"
               "for (int i = 0; i < 256; i++) { char byte; put(&byte, i); sum += byte; }\n"
               "char own[2]; own[0] = 1;\n"
               "return own[1] == 5; }\n");
    json_t *finding =
        only_finding(run("gcc -c plain.c && heapguard cc -w main.c plain.o && ./a.out"), UNSET);
    ck_assert_str_eq(string_at(finding, "variable.name"), "own");
}

TEST(a_missing_result_is_found_across_files)
{
    write_file("sign.c", "int sign(int number) { if (number > 0) return 1; }\n");
    write_file("main.c", "int sign(int number);\n"
                         "int main(int count, char **words) { sign(0);\n"
                         "return sign(2 - count) == 7; }\n");
    assert_silent(run("heapguard cc -w main.c sign.c && ./a.out"));
    ck_assert_int_eq(number_at(only_finding(run("./a.out wrong"), UNSET), "stacks.fault.0.line"),
                     3);
}

TEST(what_the_second_release_built_still_has_its_addresses_checked)
{
    write_file("old.c",
               "#include <stdlib.h>\n"
               "void __link_this_with_heapguard_cc_v1(void), __heapguard_use(void *, long),\n"
               "__heapguard_follow(void *, long), __heapguard_unset_scalar(void *, long),\n"
               "__heapguard_end(long, void *), __heapguard_take_result(long),\n"
               "__heapguard_send(void *, long), __heapguard_receive(void *, long),\n"
               "__heapguard_late_use(long, long); long __heapguard_peek(void *, long);\n"
               "int main(int count, char **words) { __link_this_with_heapguard_cc_v1();\n"
               "char *block = malloc(8); __heapguard_unset_scalar(block, 0);\n"
               "__heapguard_end(1, block); __heapguard_take_result(1);\n"
               "__heapguard_send(block, 8); __heapguard_receive(block, 8);\n"
               "__heapguard_late_use(__heapguard_peek(block, 8), 0);\n"
               "__heapguard_follow(block, 8); __heapguard_use(block + count - 1, 8);\n"
               "free(block); }\n");
    must_run("gcc -g -fno-plt old.c -L\"$BUILT/lib\" -Wl,-rpath,\"$BUILT/lib\" -lheapguard");
    assert_silent(run("./a.out"));
    only_finding(run("./a.out wrong"), "heap-overflow");
}

TEST_EACH(a_longjmp_back_into_braces_starts_their_locals_again, 2)
{
    write_file("main.c", "#include <setjmp.h>\n#include <stdio.h>\n"
                         "int main(void) { static jmp_buf retry; volatile int attempt = 0;\n"
                         "{ char label[16]; setjmp(retry); sprintf(label, \"%d\", attempt); }\n"
                         "if (++attempt < 2) longjmp(retry, 1); }\n");
    assert_silent(run("heapguard cc -O%d main.c && ./a.out", 2 * _i));
}
