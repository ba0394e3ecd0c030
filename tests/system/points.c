/* How `heapguard grade` gives points to one submission: weights, checkers, statuses and secrets. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <stdio.h>
#include <unistd.h>

static struct outcome grade(const char *flags, const char *modes)
{
    if (access("../marked", X_OK) != 0)
        must_run("gcc -g -w \"$SOURCE/tests/programs/submissions.c\" -o ../marked");
    return run("heapguard grade --json=r.json %s ../marked %s", flags, modes);
}

static const char *verdicts(const char *members)
{
    return must_run("jq -cj 'select(.verdict) | [%s]' r.json", members).out;
}

TEST(a_released_folder_of_tests_gets_the_released_verdicts)
{
    ck_assert_int_eq(grade("--tests=\"$SOURCE/tests/stored/tests-1\"", "").status, 23);
    const char *now = verdicts(".format, .test, .verdict, .reason, .rebuilt");
    must_run("cp \"$SOURCE/tests/stored/verdicts-1.json\" r.json");
    ck_assert_str_eq(now, verdicts(".format, .test, .verdict, .reason, .rebuilt"));
}

static const struct {
    const char *expected, *flags, *modes, *verdict;
} answers[] = {
    {"ok", "", "right", "[true,true,2.5]"},
    {"no", "", "right", "[false,true,0]"},
    {"ok", "", "keeping_a_block", "[true,false,0]"},
    {"ok", "--memory-share=20", "keeping_a_block", "[true,false,2]"},
    {"no", "--memory-share=20", "keeping_a_block", "[false,false,0]"},
    {"ok", "--memory-share=20", "freeing_twice", "[true,false,2]"},
    {"ok", "--memory-share=20 --status=0", "keeping_a_block", "[true,false,2]"},
    {"ok", "--memory-share=20 --status=1", "keeping_a_block", "[true,false,0]"},
    {"ok", "--memory-share=20 --timeout=1", "looping", "[false,false,0]"},
    {"ok", "--memory-share=20 --require-rebuilt", "right", "[true,false,0]"},
};

TEST_EACH(output_and_memory_are_judged_apart, COUNT_OF(answers))
{
    must_run("mkdir t; : > t/a.in; echo %s > t/a.out; printf ' 2,5\\r\\n' > t/a.points",
             answers[_i].expected);
    char flags[KIB];
    snprintf(flags, sizeof flags, "--tests=t %s", answers[_i].flags);
    grade(flags, answers[_i].modes);
    ck_assert_str_eq(verdicts(".output_right, .memory_clean, .score"), answers[_i].verdict);
}

TEST(a_crash_with_no_answer_to_judge_earns_nothing)
{
    grade("--memory-share=20", "dividing");
    ck_assert_str_eq(verdicts(".output_right, .score, .max_score"), "[null,0,1]");
}

TEST(a_status_is_compared_or_mentioned)
{
    assert_contains(assert_succeeded(grade("", "echoing")).out,
                    "status is 3, and was not compared");
    assert_contains(grade("--status=0", "echoing").out, "FAIL  marked: the exit status is 3");
    assert_lacks(assert_succeeded(grade("--status=3", "echoing")).out, "status");
    assert_lacks(grade("", "keeping_a_block").out, "not compared");
}

static const struct {
    const char *expected, *printed, *shown;
} differences[] = {
    {"a\\nb\\nc\\nd e\\nf\\n", "a\\nb\\nc\\nd\\te \\nf\\n",
     "  line 2:   b\n  line 3:   c\n  expected: d e\n  printed:  d→e·\n  line 5:   f\n"},
    {"a\\nb\\nc\\n", "a\\nc\\n", "  expected: b\n  printed:  (no line here)\n  line 2:   c\n"},
    {"a\\n", "> \\n\\na\\n", "  printed:  >·\n  printed:  (an empty line)\n  line 3:   a\n"},
    {"a\\n\\nb\\n", "a\\n",
     "  line 2:   (an empty line)\n  expected: b\n  printed:  (no more lines)\n"},
};

TEST_EACH(a_difference_has_context_and_visible_blanks, COUNT_OF(differences))
{
    struct outcome outcome = run("mkdir t; printf '%s' > t/a.out; printf '%s' > t/a.in; "
                                 "heapguard grade --tests=t --gradescope=g.json cat",
                                 differences[_i].expected, differences[_i].printed);
    ck_assert_int_eq(outcome.status, 23);
    assert_contains(string_at(json_load_file("g.json", 0, NULL), "tests.0.output"),
                    differences[_i].shown);
}

TEST_EACH(a_checker_judges_the_output_and_the_files_however_it_was_saved, 2)
{
    write_file("check", "#!/bin/sh\ngrep -q ok && test -f \"$(dirname \"$0\")/a.check\" || exit\n"
                        "test -f made || { echo \"no file was made\"; exit 1; }\n");
    must_run("mkdir t; %s < check > t/a.check; chmod +x t/a.check",
             _i == 0 ? "cat" : "(sed 's/$/\\r/' | iconv -t UTF-16)");
    assert_contains(
        grade("--tests=t", "").out,
        "FAIL  a: the test's checker says that the result is wrong\n      no file was made");
    write_file("made", "");
    assert_silent(grade("--tests=t", ""));
    write_file("t/a.check", "kill -KILL $$\n");
    ck_assert_int_eq(grade("--tests=t", "").status, 126);
}

TEST(a_hidden_test_gives_nothing_away_but_to_the_teacher)
{
    must_run("mkdir t; echo secret_in > t/a.in; echo secret_out > t/a.out; : > t/a.hidden; : > "
             "t/a.points.txt");
    struct outcome outcome = run("heapguard grade --tests=t --json=r.json --gradescope=g.json "
                                 "--junit=j.xml tee /dev/stderr; cat g.json j.xml");
    assert_contains(outcome.out, "FAIL  a: this test is hidden");
    assert_lacks(outcome.out, "secret");
    assert_lacks(outcome.err, "secret");
    assert_contains(outcome.err, "Did you mean a.points?");
    assert_contains(read_file("r.json"), "secret_out");
}

static const struct {
    const char *compiler, *verdict;
    int status;
} builds[] = {
    {"heapguard cc", "[\"all\",1]", 0},
    {"HEAPGUARD_CC=clang heapguard cc", "[\"reduced\",0]", 126},
    {"gcc", "[\"heap\",0]", 126},
};

TEST_EACH(the_verdict_says_which_checks_there_were, COUNT_OF(builds))
{
    must_run("echo 'int main(void) { return 0; }' > a.c; %s a.c", builds[_i].compiler);
    ck_assert_int_eq(run("heapguard grade --require-all-checks --json=r.json ./a.out").status,
                     builds[_i].status);
    ck_assert_str_eq(verdicts(".checks, .score"), builds[_i].verdict);
}

TEST(the_reports_of_the_users_own_sanitizer_are_shown)
{
    write_file("a.c", "#include <stdio.h>\nint main(int count, char **words) {\n"
                      "    fputs(\"x.lox:1:1: runtime error: nil\\n\", stderr);\n"
                      "    volatile int zeros = count > 1 ? __builtin_ctz(count - 2) : 0;\n}\n");
    must_run("heapguard cc -fsanitize=undefined a.c");
    assert_contains(must_run("heapguard grade ./a.out x").out, "a.c:4:");
    ck_assert_int_eq(run("heapguard grade --undefined=error ./a.out x").status, 23);
    assert_lacks(must_run("heapguard grade --undefined=error ./a.out").out, "undefined");
}

TEST(a_server_that_is_stopped_passes_unless_it_has_lost_a_block)
{
    write_file("a.c", "#include <signal.h>\n#include <stdlib.h>\nvoid *volatile kept;\n"
                      "int main(int count, char **words) {\n"
                      "    for (int i = 0; i < 9 * count - 8; i++) kept = malloc(9);\n"
                      "    raise(SIGTERM);\n}\n");
    must_run("heapguard cc a.c");
    assert_silent(run("heapguard grade --interrupt --leaks=lost ./a.out"));
    must_run("heapguard grade --interrupt --leaks=lost sh -c './a.out; true'");
    assert_contains(run("heapguard grade --interrupt --leaks=lost ./a.out x").out,
                    "FAIL  a.out: memory leak");
    assert_contains(run("heapguard grade sh -c './a.out; true'").out, "needs --interrupt");
}
