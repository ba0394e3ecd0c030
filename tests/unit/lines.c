#include "base/lines.h"
#include "tests/support/test.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static struct lines lines;

/* Returns the pipe's other end, still open. */
static int feed(const char *bytes, size_t count)
{
    int ends[2];
    ck_assert(pipe2(ends, O_NONBLOCK) == 0 && write(ends[1], bytes, count) == (ssize_t)count);
    lines_start(&lines, ends[0]);
    return ends[1];
}

static void expect_line(size_t number, const char *text)
{
    ck_assert_int_eq(lines_next(&lines), LINE_READ);
    ck_assert_str_eq(lines.line, text);
    ck_assert_uint_eq(lines.number, number);
}

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t count;
} savings[] = {
    {BYTES("a\n\né€😀\n")},
    {BYTES("a\r\n\r\né€😀")},
    {BYTES("a\r\ré€😀\r")},
    {BYTES("\xEF\xBB\xBF a\t\n\xC2\xA0\né€😀 \n")},
    {BYTES("\xFF\xFE\x61\0\r\0\n\0\n\0\xE9\0\xAC\x20\x3D\xD8\0\xDE")},
    {BYTES("\x61\0\n\0\n\0\xE9\0\xAC\x20\x3D\xD8\0\xDE\n\0")},
    {BYTES("\xFE\xFF\0\x61\0\n\0\n\0\xE9\x20\xAC\xD8\x3D\xDE\0")},
    {BYTES("\0\x61\0\r\0\r\0\xE9\x20\xAC\xD8\x3D\xDE\0")},
};

TEST_EACH(every_way_of_saving_gives_the_same_lines, COUNT_OF(savings))
{
    close(feed(savings[_i].bytes, savings[_i].count));
    expect_line(1, "a");
    expect_line(2, "");
    expect_line(3, "é€😀");
    ck_assert_int_eq(lines_next(&lines), LINE_END);
}

/* The pipe does not block, so a read too many would fail. */
TEST(a_line_is_given_without_waiting_for_the_next)
{
    int writer = feed(BYTES("\n"));
    expect_line(1, "");
    ck_assert_int_eq(write(writer, BYTES("b\r")), 2);
    expect_line(2, "b");
}

TEST(reading_goes_on_after_a_line_over_the_limit)
{
    char text[2 * LINE_LIMIT + 4];
    memset(text, 'x', sizeof text);
    text[LINE_LIMIT] = text[sizeof text - 2] = '\n';
    close(feed(text, sizeof text));
    ck_assert_int_eq(lines_next(&lines), LINE_READ);
    ck_assert_uint_eq(strlen(lines.line), LINE_LIMIT);
    ck_assert_int_eq(lines_next(&lines), LINE_TOO_LONG);
    assert_contains(lines_problem(LINE_TOO_LONG), "4096");
    expect_line(3, "x");
}

TEST(broken_utf16_is_refused_line_by_line)
{
    close(feed(BYTES("\xFF\xFE\x3D\xD8\n\0\0\xDE\n\0z\0\n\0z")));
    ck_assert_int_eq(lines_next(&lines), LINE_NOT_TEXT);
    ck_assert_int_eq(lines_next(&lines), LINE_NOT_TEXT);
    expect_line(3, "z");
    ck_assert_int_eq(lines_next(&lines), LINE_NOT_TEXT);
    ck_assert_int_eq(lines_next(&lines), LINE_END);
}

TEST(endless_zeros_are_refused_at_once)
{
    lines_start(&lines, open("/dev/zero", O_RDONLY));
    ck_assert_int_eq(lines_next(&lines), LINE_NOT_TEXT);
    assert_contains(lines_problem(LINE_NOT_TEXT), "not text");
}

TEST(a_folder_fails_with_the_cause)
{
    lines_start(&lines, open(".", O_RDONLY));
    ck_assert_int_eq(lines_next(&lines), LINE_FAILED);
    ck_assert_str_eq(lines_problem(LINE_FAILED), "Is a directory");
}
