/* The sample reports on the manual's first pages are real. */
#include "tests/support/outcome.h"

TEST(the_readme_shows_the_report_of_its_example)
{
    must_run("mkdir examples && cp \"$SOURCE/examples/list.c\" examples");
    struct outcome outcome = run("heapguard cc examples/list.c -o list && ./list");
    assert_contains(outcome.err, "lost at");
    write_file("report", outcome.err);
    assert_contains(read_file(SOURCE_DIR "/README.md"), must_run("sed '$d' report").out);
}

TEST(the_students_page_shows_the_report_of_its_example)
{
    must_run("cp \"$SOURCE/examples/marks.c\" . && heapguard cc marks.c -o marks");
    struct outcome outcome = run("HEAPGUARD_OPTIONS=exit-code=1,log=report ./marks");
    ck_assert_int_eq(outcome.status, 1);
    const char *report = must_run("sed '$d' report").out;
    assert_contains(report, "hint:");
    assert_contains(read_file(SOURCE_DIR "/docs/students.md"), report);
}
