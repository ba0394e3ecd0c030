/* `heapguard faults`, on the modes of tests/programs/faults.c. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <unistd.h>

static struct outcome faults(const char *before, const char *flags, const char *modes)
{
    if (access("../faults", X_OK) != 0)
        must_run("gcc -g -w \"$SOURCE/tests/programs/faults.c\" -o ../faults -pthread");
    return run("%s heapguard faults %s -- ../faults %s", before, flags, modes);
}

TEST(a_careful_program_passes_whatever_fails_inside_libc)
{
    struct outcome outcome = assert_succeeded(faults("echo line |", "", "careful"));
    assert_contains(outcome.err, " handled, 0 not.");
    assert_lacks(outcome.err, "never came");
    ck_assert_str_eq(outcome.out, "");
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}

TEST(a_failed_assert_is_a_pass)
{
    assert_contains(assert_succeeded(faults("", "", "asserting")).err, "by abort or assert");
}

TEST(a_crash_and_a_leak_are_ordinary_findings)
{
    struct outcome outcome = faults("", "", "unchecked leaky");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    ck_assert_str_eq(string_at(outcome.findings, "0.kind"), "null-dereference");
    ck_assert_str_eq(string_at(outcome.findings, "0.hints.0.id"), "unchecked-allocation");
    ck_assert_int_eq(number_at(outcome.findings, "1.leak.bytes"), 10);
    assert_contains(outcome.err, "in leaky fails (--fail=3)");
    assert_contains(outcome.err, "failed 3 allocations in turn: 1 handled, 2 not.");
    only_finding(run("heapguard run --fail=3 ../faults unchecked leaky"), "leak");
}

TEST(a_leak_that_is_always_there_is_shown_once_and_blamed_on_no_failure)
{
    struct outcome outcome = faults("", "--color=always", "always_leaking asserting leaky");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    assert_contains(outcome.err, "3 handled, 1 not.");
    const char *after = strstr(outcome.err, "in leaky fails");
    ck_assert_ptr_nonnull(after);
    assert_contains(after, "10 bytes");
    assert_lacks(after, "7 bytes");
}

TEST(one_mistake_under_many_stacks_is_explained_once)
{
    struct outcome outcome = faults("", "", "recursive");
    ck_assert_uint_eq(json_array_size(outcome.findings), 4);
    assert_lacks(strstr(outcome.err, "(--fail=2): the same as above"), "null dereference");
}

TEST(a_hang_and_a_fatal_signal_are_failures)
{
    struct outcome outcome = faults("", "--timeout=2", "hanging dying");
    ck_assert_int_eq(outcome.status, 23);
    assert_contains(outcome.err, "in hanging fails (--fail=1), the program is still running");
    assert_contains(outcome.err, "in dying fails (--fail=2), the program dies");
    ck_assert_uint_eq(json_array_size(outcome.findings), 2);
    ck_assert_str_eq(string_at(outcome.findings, "0.kind"), "hang");
    ck_assert_str_eq(string_at(outcome.findings, "0.severity"), "error");
    assert_contains(string_at(outcome.findings, "0.message"), "in hanging fails (--fail=1)");
    ck_assert_str_eq(string_at(outcome.findings, "1.kind"), "fatal-signal");
}

TEST(a_file_name_cannot_break_the_json_of_an_ending)
{
    struct outcome outcome = run("cp \"$SOURCE/tests/programs/faults.c\" 'a\"\\.c' && "
                                 "gcc -g -w a*.c -pthread && heapguard faults ./a.out dying");
    assert_contains(string_at(only_finding(outcome, "fatal-signal"), "message"), "a\"\\");
}

TEST(a_program_that_gives_up_with_no_failure_is_not_passed_in_silence)
{
    assert_contains(faults("", "", "giving_up unchecked").err, "ends with status 3");
    assert_contains(faults("", "", "aborting unchecked").err, "ends by abort or assert");
    assert_lacks(faults("", "", "unchecked").err, "with no allocation failed");
}

TEST(other_text_in_a_runs_log_is_not_taken_for_a_report)
{
    write_file("a.c", "#include <heapguard.h>\n#include <stdlib.h>\n"
                      "int main(void) { heapguard_print_heap(); char *p = malloc(1); *p = 0; "
                      "free(p); }\n");
    assert_contains(run("heapguard cc a.c && heapguard faults ./a.out").err, "null dereference");
}

TEST(findings_beyond_those_that_a_run_prints_are_counted)
{
    struct outcome outcome = faults("", "", "leaking_widely leaky");
    assert_contains(outcome.err, "4 more findings not shown");
    assert_contains(strstr(outcome.err, "in leaky fails"), "1 more finding not shown");
}

static const char *const inputs[] = {
    "printf 'a\\nb\\ngo\\n' |",
    "yes go |",
    "printf 'skipped\\na\\nb\\ngo\\n' > file; exec < file; read -r line;",
    "mkfifo open; exec <> open; printf 'a\\nb\\ngo\\n' >&0;",
};

TEST_EACH(every_run_gets_the_same_input, COUNT_OF(inputs))
{
    only_finding(faults(inputs[_i], "", "on_the_third_line"), "null-dereference");
}

TEST(a_terminal_shows_progress_and_is_not_read)
{
    assert_succeeded(faults("exec <&-;", "", "on_the_third_line"));
    struct outcome outcome = must_run("script -qec 'heapguard faults ../faults on_the_third_line'");
    assert_contains(outcome.out, "gets no input");
    assert_contains(outcome.out, "failing allocation 1 of 1\r");
}

TEST(the_graders_options_apply)
{
    write_file("known", "null-dereference:unchecked\n");
    assert_succeeded(faults("", "--suppressions=known", "unchecked"));
    struct outcome outcome = faults("", "--exit-code=9 --log=log --json=json", "unchecked");
    ck_assert_int_eq(outcome.status, 9);
    ck_assert_str_eq(outcome.err, "");
    assert_contains(read_file("log"), "null dereference");
    assert_contains(read_file("json"), "\"null-dereference\"");
}

TEST(what_cannot_be_tried_is_said)
{
    assert_contains(faults("yes |", "--timeout=100", "reading_it_all").err, "over 256 MiB");
    assert_contains(faults("", "--timeout=0", "").err, "--timeout=SECONDS");
    assert_contains(run("heapguard faults --timeout=1 sleep 100").err, "with no allocation failed");
    assert_contains(run("heapguard faults env A=1 ../faults unchecked").err, "exec another");
}

TEST(a_misspelt_timeout_is_recognised)
{
    assert_contains(faults("", "--timout=3", "").err, "--timeout=SECONDS");
}

TEST(an_interruption_leaves_nothing_behind)
{
    write_file("wait.c", "#include <signal.h>\n#include <unistd.h>\n"
                         "int main(void) { kill(getppid(), SIGTERM); pause(); }\n");
    struct outcome outcome =
        run("gcc wait.c && mkdir t && TMPDIR=$PWD/t exec heapguard faults ./a.out");
    ck_assert_int_eq(outcome.status, 128 + SIGTERM);
    must_run("rmdir t");
}

TEST(a_forked_child_is_not_failed_in_its_parents_stead)
{
    write_file("forks.c", "#include <stdlib.h>\n"
                          "#include <sys/wait.h>\n"
                          "#include <unistd.h>\n"
                          "int main(void) {\n"
                          "    if (fork() == 0) { char *own = malloc(1); *own = 0; _exit(0); }\n"
                          "    wait(NULL);\n"
                          "    free(malloc(1));\n"
                          "}\n");
    struct outcome outcome = must_run("cc -g -fno-builtin forks.c && heapguard faults ./a.out");
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}

TEST(the_buffers_of_libc_are_counted_apart)
{
    write_file("a.c", "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
                      "static int same(const void *a, const void *b) { return 0; }\n"
                      "int main(int count, char **words) {\n"
                      "    static int many[5000];\n"
                      "    qsort(many, 5000, sizeof *many, same);\n"
                      "    puts(words[0]);\n"
                      "    free(strdup(words[0]));\n"
                      "    FILE *file = fopen(words[0], \"r\");\n"
                      "    return file == NULL || fclose(file);\n"
                      "}\n");
    struct outcome outcome = must_run("gcc -g a.c && heapguard faults ./a.out");
    assert_contains(outcome.err, "failed 2 allocations in turn: 2 handled, 0 not.");
    assert_contains(outcome.err, "also failed 2 that libc");
}

TEST(a_system_library_answers_for_itself_and_the_program_for_its_results)
{
    write_file("a.c",
               "#include <stdlib.h>\n"
               "#include <libxml/xmlstring.h>\n"
               "char *readline(const char *prompt);\n"
               "int main(int count, char **words) {\n"
               "    char *line = count > 1 ? (char *)xmlCharStrdup(words[1]) : readline(\"\");\n"
               "    int first = count > 1 || line != NULL ? line[0] : 0;\n"
               "    free(line);\n"
               "    return first == 0;\n"
               "}\n");
    must_run("gcc -g a.c -I/usr/include/libxml2 -lxml2 -l:libreadline.so.8");
    struct outcome outcome = must_run("echo a | TERM=xterm heapguard faults ./a.out");
    assert_contains(outcome.err, "other libraries. The program went wrong after 0,");
    assert_lacks(outcome.err, "itself after 0,");
    only_finding(run("heapguard faults ./a.out unchecked"), "null-dereference");
}
