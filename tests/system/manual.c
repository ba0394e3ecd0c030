/* The sample reports on the manual's first pages are real. */
#include "tests/support/outcome.h"

#include "base/compiler.h"

TEST(the_readme_shows_the_report_of_its_example)
{
    must_run("mkdir examples && cp \"$SOURCE/examples/list.c\" examples");
    struct outcome outcome = run("heapguard cc examples/list.c -o list && ./list");
    assert_contains(outcome.err, "lost at");
    write_file("report", outcome.err);
    assert_contains(read_file(SOURCE_DIR "/README.md"), must_run("sed '$d' report").out);
}

static const struct {
    const char *language, *path, *hint;
} students_pages[] = {
    {"en", SOURCE_DIR "/docs/students.md", "hint"},
    {"fr", SOURCE_DIR "/docs/students.fr.md", "conseil"},
};

TEST_EACH(the_students_page_shows_the_report_of_its_example, COUNT_OF(students_pages))
{
    must_run("cp \"$SOURCE/examples/marks.c\" . && heapguard cc marks.c -o marks");
    struct outcome outcome = run("HEAPGUARD_OPTIONS=exit-code=1,log=report,lang=%s ./marks",
                                 students_pages[_i].language);
    ck_assert_int_eq(outcome.status, 1);
    const char *report = must_run("sed '$d' report").out;
    assert_contains(report, students_pages[_i].hint);
    assert_contains(read_file(students_pages[_i].path), report);
}
