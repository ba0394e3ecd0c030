/* `heapguard grade --class`. */
#include "base/compiler.h"
#include "tests/support/outcome.h"

#define GRADE "TMPDIR=$PWD/tmp heapguard grade --class=c --tests=t --csv=m.csv "
#define FINGERPRINT "find c -printf '%%p %%s %%m %%T@\\n' | sort"

static void prepare(void)
{
    must_run("mkdir c t tmp; for test in a b; do : > t/$test.in; echo ok > t/$test.out; done");
}

static void submit(const char *folder, const char *body)
{
    write_file("body", body);
    must_run("mkdir -p 'c/%s' && (echo 'int main(void) {'; cat body; echo '}') > 'c/%s/p.c'",
             folder, folder);
}

#define BUILD "--build='cc -w -include stdio.h -include stdlib.h p.c -o p' "
#define RIGHT "puts(\"ok\");"

TEST(the_example_class_is_marked)
{
    struct outcome outcome = run("cd \"$SOURCE/examples/assignment\"; heapguard grade "
                                 "--class=submissions --build='make reverse' "
                                 "--tests=tests --memory-share=50 --csv=\"$OLDPWD/m.csv\" "
                                 "--junit=\"$OLDPWD/j.xml\" ./reverse");
    ck_assert_int_eq(outcome.status, 23);
    ck_assert_str_eq(read_file("m.csv"), "submission,score,max_score,empty,one,several,surprise\n"
                                         "leak,3.5,6,1,0.5,1,1\n"
                                         "one-line,2,6,1,1,0,0\n"
                                         "overflow,1,6,1,0,0,0\n"
                                         "right,6,6,1,1,2,2\n"
                                         "typo,0,6,0,0,0,0\n");
    assert_contains(outcome.out, "PASS  right: 6/6\nFAIL  typo: 0/6  empty: the build failed\n");
    assert_contains(read_file("j.xml"), "<testsuite name=\"one-line\" tests=\"4\" failures=\"2\"");
}

TEST(a_bad_submission_costs_only_its_own_marks_and_none_is_changed)
{
    prepare();
    submit("deleting", RIGHT "system(\"echo > link; rm -rf ../submission\");");
    submit("flooding", "for (;;) puts(\"ok\");");
    submit("looping", "for (;;);");
    submit("right", RIGHT);
    must_run("ln -s \"$PWD/c/right/p.c\" c/deleting/link; ln -s . c/right/circle; mkfifo "
             "c/right/pipe; mkdir c/void; : > c/late.zip");
    const char *before = must_run(FINGERPRINT).out;
    struct outcome outcome = run(GRADE BUILD "--timeout=1 --jobs=3 ./p");
    ck_assert_int_eq(outcome.status, 23);
    assert_contains(
        read_file("m.csv"),
        "\ndeleting,1,2,1,0\nflooding,0,2,0,0\nlooping,0,2,0,0\nright,2,2,1,1\nvoid,0,2,0,0\n");
    assert_contains(outcome.err, "c/late.zip is not a folder");
    ck_assert_str_eq(must_run(FINGERPRINT).out, before);
    must_run("rmdir tmp");
}

TEST(odd_names_and_unpacked_archives_work)
{
    prepare();
    submit("=1+1", RIGHT);
    submit("élève \"2\", b/hw 1", RIGHT);
    must_run("cd c/é*; mkdir __MACOSX; : > .DS_Store; : > hw.zip");
    assert_silent(run(GRADE BUILD "./p"));
    ck_assert_str_eq(read_file("m.csv"), "\xEF\xBB\xBFsubmission,score,max_score,a,b\n'=1+1,2,2,1,"
                                         "1\n\"élève \"\"2\"\", b\",2,2,1,1\n");
}

TEST(a_lone_folder_may_be_the_submissions_own)
{
    prepare();
    submit("x/src", RIGHT);
    assert_silent(run(GRADE "--build='cc -include stdio.h src/p.c -o p' ./p"));
}

TEST(what_was_compiled_at_home_is_compiled_again)
{
    prepare();
    submit("x", RIGHT);
    must_run("cd c/x; echo 'int main(void) {}' | gcc -c -xc - -o p.o; gcc p.o -o p; touch -d "
             "yesterday p.c; "
             "printf 'p:\\n\\t$(MAKE) CFLAGS=-includestdio.h p.o; cc p.o -o p\\n' > Makefile");
    assert_silent(run(GRADE "--build=make --require-all-checks ./p"));
}

TEST(an_interruption_keeps_what_was_graded)
{
    prepare();
    submit("1", RIGHT);
    submit("2", "system(\"echo $PPID > $HERE/looping\"); for (;;);");
    submit("3", RIGHT);
    struct outcome outcome =
        run("HERE=$PWD " GRADE BUILD "--jobs=1 --timeout=100 --html=c.html ./p & "
            "until test -s looping; do sleep 0.02; done; kill $!; wait $!");
    ck_assert_int_eq(outcome.status, 128 + SIGTERM);
    ck_assert_str_eq(read_file("m.csv"), "submission,score,max_score,a,b\n1,2,2,1,1\n");
    assert_contains(outcome.err, "partial: grading was interrupted after 1 of 3");
    assert_contains(read_file("c.html"), "results are partial");
    must_run("rmdir tmp && ! kill -0 $(cat looping)");
}

TEST(a_terminal_shows_how_far_the_class_is)
{
    prepare();
    must_run("mkdir c/x");
    assert_contains(must_run("script -qec '" GRADE "echo ok'").out, "graded 0 of 1 submission\r");
}

static const struct {
    const char *flags, *said;
} mistakes[] = {
    {"--class=lost ./p", "lost: No such file"},
    {"--class=tmp ./p", "has no submissions"},
    {"--jobs=0 ./p", "from 1 to"},
    {"--build ./p", "--build=COMMAND"},
    {"--html=m.csv ./p", "both name m.csv"},
    {"/no/driver", "No such file"},
};

TEST_EACH(a_teachers_mistake_marks_nobody, COUNT_OF(mistakes))
{
    prepare();
    struct outcome outcome = run("mkdir c/x; echo old > m.csv; " GRADE "%s", mistakes[_i].flags);
    ck_assert_int_eq(outcome.status, 2);
    assert_contains(outcome.err, mistakes[_i].said);
    ck_assert_str_eq(read_file("m.csv"), "old\n");
}
