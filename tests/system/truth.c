/* Reports that could easily mislead. */
#include "tests/support/scenario.h"

#include "base/compiler.h"

#include <stdio.h>

static const struct {
    const char *name, *kind, *says, *never_says;
} traps[] = {
    {"number_as_string", "wild-access", "age is a number", "NULL"},
    {"small_pointer", "wild-access", "at address 0x10", "NULL"},
    {"member_of_null", "null-dereference", "through a NULL pointer", "ordinary number"},
    {"unset_pointer_hits_a_block", "use-after-free", "name is declared but never given a value",
     "start of freed"},
    {"negative_size", "heap-overflow", " -8 bytes", "18446744"},
    {"deep_allocation", "double-free", "at least 11 times over", ", 11 times"},
};

TEST_EACH(the_report_says_what_really_happened, COUNT_OF(traps))
{
    struct outcome outcome = run_wrong((struct scenario){.program = "misleading", traps[_i].name});
    only_finding(outcome, traps[_i].kind);
    assert_contains(outcome.err, traps[_i].says);
    assert_lacks(outcome.err, traps[_i].never_says);
}

TEST(an_inlined_function_has_returned_all_the_same)
{
    only_finding(run_wrong((struct scenario){"misleading", "inlined_function_returns_its_local",
                                             NULL, "heapguard cc -O2", NULL}),
                 "use-after-return");
}

TEST(a_report_from_a_child_says_so)
{
    struct outcome outcome = run_wrong((struct scenario){.program = "misleading", "in_a_child"});
    char line[100];
    snprintf(line, sizeof line, "\nThis happened in a child process, with pid %s.\n", outcome.out);
    assert_contains(outcome.err, line);
    assert_lacks(run_wrong((struct scenario){.program = "misleading", "small_pointer"}).err,
                 "child");
}

TEST(a_count_of_callers_admits_that_the_stack_was_cut)
{
    FILE *file = fopen("deep.c", "w");
    fputs("int f0(int *p) { return *p; }\n", file);
    for (int i = 1; i <= 100; i++)
        fprintf(file, "int f%d(int *p) { return f%d(p); }\n", i, i - 1);
    fputs("int main(int count, char **values) { return count > 1 ? f9(0) : f100(0); }\n", file);
    fclose(file);
    assert_contains(run("gcc -g deep.c && heapguard run ./a.out").err, "and at least 72 more");
    assert_contains(run("heapguard run ./a.out shallow").err, "  and 6 more callers");
}

#define REPLACES(file)                                                                             \
    "#include <stdio.h>\n#include <stdlib.h>\n"                                                    \
    "#ifdef EDITED\nint count(int n) { return n * n * n * n * n * n * n * n * n; }\n#endif\n"      \
    "void serve(void) { void *p = malloc(1); rename(\"edited\", \"" file                           \
    "\"); free(p); free(p); }\n"

TEST(a_program_that_was_rebuilt_while_it_ran_keeps_its_own_lines)
{
    write_file("p.c", REPLACES("p") "int main(void) { serve(); }\n");
    must_run("gcc -g -w p.c -o p && gcc -g -w -DEDITED p.c -o edited");
    json_t *finding = only_finding(run("heapguard run ./p"), "double-free");
    ck_assert_str_eq(string_at(finding, "stacks.alloc.0.function"), "serve");
    ck_assert_int_eq(number_at(finding, "stacks.alloc.0.line"), 6);
}

TEST(a_library_that_was_rebuilt_gets_no_lines)
{
    write_file("l.c", REPLACES("l.so"));
    write_file("p.c", "void serve(void); int main(void) { serve(); }\n");
    must_run("gcc -g -w -shared -fPIC l.c -o l.so && gcc -g -w -shared -fPIC -DEDITED l.c -o edited"
             " && gcc p.c ./l.so");
    struct outcome outcome = run("heapguard run ./a.out");
    ck_assert_ptr_null(member(only_finding(outcome, "double-free"), "stacks.alloc.0.function"));
    assert_contains(outcome.err, "l.so has been rebuilt or removed");
}

TEST(source_is_shown_however_it_was_saved)
{
    write_file("old.c", "int main(void)\r{\r    int *p = 0;\r    return *p; /* caf\xe9 */\r}\r");
    struct outcome outcome = run("gcc -g old.c && heapguard run ./a.out");
    assert_contains(outcome.err, "  >  4 |     return *p; /* café */\n     5 | }\n  with p = NULL");
}

TEST(debug_information_may_be_split)
{
    write_file("split.c", "int main(void) { int *p = 0;\nreturn *p; }\n");
    struct outcome outcome = run("gcc -g -gsplit-dwarf split.c && heapguard run ./a.out");
    assert_contains(outcome.err, "split.c:2 in main\n");
    assert_contains(outcome.err, "with p = NULL");
}

TEST(on_a_terminal_a_headline_breaks_between_words)
{
    const char *program = scenario_program((struct scenario){.program = "misleading"});
    assert_contains(
        run("script -qc 'stty cols 41; heapguard run --color=never %s deep_allocation "
            "wrong' /dev/null",
            program)
            .out,
        "heapguard: double free: free was given a\r\n  block that was already freed\r\n");
}

TEST(a_report_on_cxx_leads_with_the_users_line_and_has_readable_names)
{
    must_run("g++ -g \"$SOURCE/tests/programs/templates.cpp\"");
    struct outcome outcome = run("heapguard run ./a.out");
    only_finding(outcome, "use-after-free");
    assert_contains(outcome.err, "templates.cpp:12 in course::Stack<int>::refill\n");
    assert_contains(outcome.err, "templates.cpp:20 in main\n");
    assert_lacks(outcome.err, "/include/");
    assert_lacks(outcome.err, "_Z");

    must_run("objcopy --strip-debug a.out");
    outcome = run("heapguard run ./a.out");
    assert_contains(outcome.err, " in course::Stack<int>::refill\n");
    assert_lacks(outcome.err, "_Z");
}
