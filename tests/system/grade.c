/* `heapguard grade` and --thorough, on the modes of tests/programs/submissions.c. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#include <stdlib.h>
#include <unistd.h>

#define SUBMISSIONS "\"$SOURCE/tests/programs/submissions.c\""

static void prepare(void)
{
    if (access("../submission", X_OK) != 0)
        must_run("gcc -g -w " SUBMISSIONS " -o ../submission");
    must_run("mkdir -p t && : > t/a.in && echo ok > t/a.out");
}

static struct outcome grade(const char *flags, const char *command)
{
    prepare();
    return run("heapguard grade --tests=t %s %s", flags, command);
}

static struct outcome grade_modes(const char *flags, const char *modes)
{
    prepare();
    return run("ulimit -n 256; heapguard grade --tests=t %s ../submission %s", flags, modes);
}

static const char *const sound[] = {
    "right",         "right quitting",       "right closing",         "right clearing",
    "running_tools", "using_up_descriptors", "signalling_its_parent",
};

TEST_EACH(a_sound_submission_passes, COUNT_OF(sound))
{
    struct outcome outcome = grade_modes("", sound[_i]);
    assert_silent(outcome);
    assert_contains(outcome.out, "PASS  a\n\n1 of 1 run passed.\nThe program was not rebuilt");
}

static const struct {
    const char *modes, *kind, *said;
} faulty[] = {
    {"freeing_twice", "double-free", "in freeing_twice"},
    {"keeping_a_block", "leak", "10 bytes"},
    {"keeping_a_block quitting", "leak", "10 bytes"},
    {"closing freeing_twice", "double-free", "in freeing_twice"},
    {"using_up_descriptors keeping_a_block", "leak", "10 bytes"},
    {"clearing freeing_twice", "double-free", "in freeing_twice"},
    {"failing_in_a_child", "double-free", "in freeing_twice"},
    {"dividing", "division-by-zero", "in dividing"},
    {"asserting", "failed-assertion", "zero == 1"},
    {"killed", "fatal-signal", "dies: Killed"},
    {"killing_its_parent", "fatal-signal", "dies: Killed"},
    {"slipping_away", NULL, "skips heapguard's last checks"},
    {"flooding", NULL, "too much output"},
    {"eating", NULL, "GiB of memory"},
};

TEST_EACH(a_faulty_submission_fails_though_it_prints_what_is_expected, COUNT_OF(faulty))
{
    struct outcome outcome = grade_modes("--timeout=60", faulty[_i].modes);
    ck_assert_int_eq(outcome.status, 23);
    assert_contains(outcome.out, "FAIL  a: ");
    assert_contains(outcome.out, faulty[_i].said);
    if (faulty[_i].kind != NULL)
        only_finding(outcome, faulty[_i].kind);
}

TEST_EACH(a_submission_that_never_ends_is_a_hang, 2)
{
    struct outcome outcome = grade_modes("--timeout=1", _i == 0 ? "looping" : "stopped");
    ck_assert_int_eq(outcome.status, 23);
    only_finding(outcome, "hang");
    assert_contains(outcome.out, _i == 0 ? "in looping" : "still running after 1 second");
}

static void assert_daemon_is_gone(void)
{
    pid_t daemon = (pid_t)strtol(read_file("daemon"), NULL, 10);
    ck_assert_int_gt(daemon, 1);
    ck_assert_int_ne(kill(daemon, 0), 0);
}

TEST(no_process_is_left_behind)
{
    assert_contains(assert_succeeded(grade_modes("", "daemonising")).out, "ended 1 child");
    assert_daemon_is_gone();
    ck_assert_int_eq(grade_modes("", "daemonising killing_its_parent").status, 23);
    assert_daemon_is_gone();
}

TEST_EACH(nor_when_the_grader_is_killed, 2)
{
    prepare();
    must_run("TMPDIR=$PWD heapguard grade --tests=t ../submission daemonising looping & "
             "until test -s daemon; do sleep 0.02; done; kill -%s $!; wait; "
             "while kill -0 $(cat daemon); do sleep 0.02; done",
             _i == 0 ? "TERM" : "KILL");
    assert_daemon_is_gone();
}

TEST(the_graders_own_children_are_spared)
{
    prepare();
    must_run("sh -c 'sleep 30 > /dev/null 2>&1 & echo $! > own; "
             "exec heapguard grade --tests=t ../submission flooding'; kill $(cat own)");
}

static const struct {
    const char *before, *command, *said;
} unchecked[] = {
    {"true", "./missing", "No such file"},
    {"true", "../submission starting_afresh", "leaves heapguard out"},
    {"true", "env -i ../submission right", "leaves heapguard out"},
    {"printf '#!/bin/sh\\necho ok\\n' > s; chmod +x s", "./s", "ran no compiled program"},
    {"gcc -w -static " SUBMISSIONS, "sh -c './a.out right; true'", "statically linked"},
    {"echo 'char h[1<<20],*t=h; void *malloc(long n){return (t+=n+16&~15)-(n+16&~15);} "
     "void free(void *p){} int main(){}' | gcc -w -xc -",
     "./a.out", "malloc of its own"},
};

TEST_EACH(what_was_not_checked_gets_no_point, COUNT_OF(unchecked))
{
    must_run("%s", unchecked[_i].before);
    struct outcome outcome = grade("--gradescope=g.json", unchecked[_i].command);
    ck_assert_int_eq(outcome.status, 126);
    assert_contains(outcome.err, unchecked[_i].said);
    json_t *results = json_load_file("g.json", 0, NULL);
    ck_assert_int_eq(number_at(results, "tests.0.score"), 0);
    assert_contains(string_at(results, "tests.0.output"), unchecked[_i].said);
}

TEST(a_script_may_start_the_submission)
{
    write_file("s", "#!/bin/bash\ntimeout 20 ../submission \"$@\" | sort\n");
    must_run("chmod +x s");
    assert_silent(grade("", "./s right"));
    only_finding(grade("", "./s keeping_a_block"), "leak");
    ck_assert_int_eq(grade("", "./s slipping_away").status, 23);
}

TEST_EACH(a_rebuilt_program_is_known, 2)
{
    must_run("echo 'int main(void) { return 0; }' | HEAPGUARD_CC=%s heapguard cc -O2 -s -xc -",
             _i == 0 ? "gcc" : "clang");
    assert_contains(must_run("heapguard grade --require-rebuilt ./a.out").out, "was rebuilt");
}

TEST(unset_values_and_kept_blocks_fail_unless_options_say_otherwise)
{
    must_run("heapguard cc -w " SUBMISSIONS);
    ck_assert_int_eq(grade("", "./a.out reading_unset").status, 23);
    assert_succeeded(grade("--uninit=warn --leaks=lost", "./a.out reading_unset keeping_a_block"));
}

TEST(linking_with_heapguard_cc_is_no_rebuild)
{
    must_run("gcc -w -c " SUBMISSIONS " && heapguard cc submissions.o");
    struct outcome outcome = grade("--require-rebuilt", "./a.out");
    ck_assert_int_eq(outcome.status, 126);
    assert_contains(outcome.out, "0 of 1 run passed.\nThe program was not rebuilt");
}

static const char *const savers[] = {
    "cat",
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "head -c -1",
    "sed '1s/^/\\xef\\xbb\\xbf/'",
    "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16BE",
};

TEST_EACH(test_files_mean_the_same_however_they_were_saved, COUNT_OF(savers))
{
    prepare();
    write_file("in", " café \n\nend\n");
    write_file("out", "ok  \n[one]\n[two words]\n[*]\n café $\n$\nend$\n\n");
    write_file("args", "o\\\nne \\\n 'two words'\n*\n");
    write_file("status", "3\n");
    must_run("for f in in out args status; do (%s) < $f > t/a.$f; done", savers[_i]);
    assert_silent(run("heapguard grade --tests=t ../submission echoing"));
}

TEST(the_first_difference_is_shown_and_the_status_judged)
{
    must_run(
        "mkdir t; cd t; printf '\\0\\r' > 10.in; printf 'ok\\n<0><13>' > 10.out; echo x > 2.in; "
        "printf 'ok\\ny\\nz\\n' > 2.out; : > 3.in; echo 0 > 3.status; : > lost.out; "
        "printf '\\351' > 4.in; echo ok > 4.out");
    struct outcome outcome = grade_modes("", "echoing");
    ck_assert_int_eq(outcome.status, 23);
    assert_contains(outcome.out, "FAIL  2: line 2 of the output is wrong");
    assert_contains(outcome.out, "expected: y\n      printed:  x$\n");
    assert_contains(outcome.out, "FAIL  3: the exit status is 3, and should be 0\nFAIL  4");
    assert_contains(outcome.out, "expected: (no more lines)");
    assert_contains(outcome.out,
                    "PASS  10\n    heapguard: the exit status is 3, and was not compared");
    assert_contains(outcome.out, "\n\n2 of 5 runs passed.\nThe output of 1 run");
    assert_contains(outcome.err, "t/lost.out is not used");
    assert_contains(outcome.err, "line 1 of t/4.in is not UTF-8");
}

static const struct {
    const char *before, *flags, *said;
} mistakes[] = {
    {"true", "--tests=missing", "missing: No such file"},
    {"mkdir e", "--tests=e", "has no tests"},
    {"true", "--tests", "needs a folder"},
    {"true", "--test=t", "Did you mean --tests?"},
    {"true", "--timeout=0", "whole number"},
    {"true", "../submission --tests=t", "has to come before"},
    {"true", "--junit=no/j.xml", "cannot write"},
    {"true", "--thorough --arena=1M", "guard pages"},
    {"mkdir t/b.in", "--tests=t", "b.in: it is not a file"},
    {"echo 256 > t/a.status", "--tests=t", "a.status has to hold"},
    {"echo \"it's\" > t/a.args", "--tests=t", "never closed"},
    {"echo two > t/a.points", "--tests=t", "a.points has to hold"},
    {"echo -1 > t/a.points", "--tests=t", "a.points has to hold"},
    {"echo 1,000 > t/a.points", "--tests=t", "thousands or decimals"},
    {"echo true > t/a.check", "--tests=t", "chmod +x t/a.check"},
    {": > t/a.check; chmod +x t/a.check", "--tests=t", "nor a script"},
    {"echo 'if true' > t/a.check; chmod +x t/a.check", "--tests=t", "not a valid script"},
    {"echo '#!/usr/bin/env lost' > t/a.check; chmod +x t/a.check", "--tests=t", "needs lost"},
    {"true", "--memory-share=101", "from 0 to 100"},
    {"true", "--status=ok", "from 0 to 255"},
    {"mkdir -p c/a", "--class=c", "does not go with --class"},
};

TEST_EACH(a_teachers_mistake_gets_no_mark, COUNT_OF(mistakes))
{
    prepare();
    struct outcome outcome = run("%s; heapguard grade --gradescope=g.json %s ../submission",
                                 mistakes[_i].before, mistakes[_i].flags);
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, mistakes[_i].said);
    ck_assert_str_eq(outcome.out, "");
    ck_assert_int_ne(access("g.json", F_OK), 0);
}

TEST(any_bytes_stay_text_in_every_format)
{
    must_run("mkdir t; : > \"t/$(printf '<\\377\\033').in\"; echo stale > r.json");
    struct outcome outcome =
        grade_modes("--junit=j.xml --gradescope=g.json --json=r.json", "garbling keeping_a_block");
    assert_lacks(outcome.out, "\033");
    const char *shown = "<a>&\"\\x1b[2J\\xff\\xef\\xbf\\xbf\\x00]]>";
    assert_contains(outcome.out, shown);

    json_t *results = json_load_file("g.json", 0, NULL);
    ck_assert_str_eq(string_at(results, "tests.0.name"), "<\\xff\\x1b");
    ck_assert_str_eq(string_at(results, "tests.1.status"), "failed");
    ck_assert_int_eq(number_at(results, "tests.1.max_score"), 1);
    assert_contains(string_at(results, "tests.1.output"), shown);

    write_file("read.py", "import xml.etree.ElementTree as tree\n"
                          "suite = tree.parse('j.xml').find('testsuite')\n"
                          "print(suite.get('failures'), suite.findtext('testcase[2]/failure'))\n");
    const char *junit = must_run("/usr/bin/python3 read.py").out;
    assert_contains(junit, "2 heapguard: memory leak");
    assert_contains(junit, shown);

    ck_assert_str_eq(must_run("jq -r 'select(.test == \"a\") | .kind // .verdict' r.json").out,
                     "leak\nfailed\n");
}

TEST(with_no_tests_it_makes_one_run_on_its_own_input)
{
    prepare();
    assert_silent(run("echo n | heapguard grade ../submission when_told freeing_twice"));
    only_finding(run("echo y | heapguard grade ../submission when_told freeing_twice"),
                 "double-free");
    assert_succeeded(run("heapguard grade --json=r.json ../submission right <&- >&- 2>&-"));
    assert_contains(read_file("r.json"), "\"passed\"");
}

TEST(a_terminal_shows_progress)
{
    prepare();
    assert_contains(must_run("script -qec 'heapguard grade --tests=t ../submission'").out,
                    "run 1 of 1: a\r");
}

TEST(the_example_autograder_tells_right_from_wrong)
{
    static const struct {
        const char *name, *scores, *said;
    } submissions[] = {{"right", "[1,1,2,2]\n", "passed"},
                       {"overflow", "[1,0,0,0]\n", "heap overflow"},
                       {"typo", "[0,0,0,0]\n", "undeclared"}};
    must_run("mkdir submission results && cp -r \"$SOURCE/examples/assignment\" source");
    for (size_t i = 0; i < COUNT_OF(submissions); i++) {
        must_run("cp source/submissions/%s/* submission && AUTOGRADER=$PWD source/run_autograder",
                 submissions[i].name);
        ck_assert_str_eq(must_run("jq -c '[.tests[].score]' results/results.json").out,
                         submissions[i].scores);
        assert_contains(read_file("results/results.json"), submissions[i].said);
    }
}

static const struct {
    const char *mode, *kind;
} subtle[] = {
    {"writing_past", "heap-overflow"},
    {"reading_past", "heap-overflow"},
    {"writing_before", "heap-underflow"},
    {"reading_before", "heap-underflow"},
};

TEST_EACH(thorough_tells_a_mistake_once_at_its_line, COUNT_OF(subtle))
{
    prepare();
    struct outcome outcome =
        run("echo y | heapguard run --thorough ../submission when_told %s", subtle[_i].mode);
    const json_t *finding = only_finding(outcome, subtle[_i].kind);
    ck_assert_int_eq(outcome.status, ABORTED);
    ck_assert_str_eq(outcome.out, "ok\n");
    const char *line = must_run("grep -nF '/* %s */' " SUBMISSIONS, subtle[_i].mode).out;
    ck_assert_int_eq(number_at(finding, "stacks.fault.0.line"), strtol(line, NULL, 10));
    assert_lacks(strstr(outcome.err, "heapguard: heap") + 1, "heapguard: heap");
}

TEST(thorough_keeps_what_the_first_run_found_and_adds_to_it)
{
    prepare();
    struct outcome outcome = run("heapguard run --thorough --keep-going ../submission "
                                 "writing_past reading_before freeing_twice");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_uint_eq(json_array_size(outcome.findings), 3);
    ck_assert_int_eq(
        run("heapguard run --thorough --exit-code=9 ../submission reading_past").status, 9);
    ck_assert_int_eq(run("heapguard run --thorough ../submission killed").status, 128 + SIGKILL);
    ck_assert_int_eq(run("heapguard run --thorough ../submission echoing").status, 3);
}

TEST(thorough_does_not_blame_a_program_for_the_weaker_alignment)
{
    prepare();
    assert_silent(run("heapguard run --thorough ../submission needing_alignment running_tools"));
    assert_silent(run("heapguard run --thorough ../submission rounding_up"));
}

TEST(thorough_gives_again_what_was_typed)
{
    prepare();
    struct outcome outcome =
        run("echo y | script -qec 'heapguard run --thorough ../submission when_told reading_past'");
    only_finding(outcome, "heap-overflow");
}

TEST(grade_can_be_thorough)
{
    assert_silent(grade_modes("", "reading_past"));
    struct outcome outcome = grade_modes("--thorough", "reading_past");
    ck_assert_int_eq(outcome.status, 23);
    only_finding(outcome, "heap-overflow");
}
