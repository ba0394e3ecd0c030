#include "protocol/suppressions.h"
#include "tests/support/outcome.h"

#include <stdio.h>

static char buffer[2 * KIB];

/* The error, or "". */
static const char *load(const char *bytes, size_t count)
{
    FILE *file = fopen("file", "w");
    fwrite(bytes, 1, count, file);
    fclose(file);
    struct text error = TEXT_OVER(buffer);
    bool good = suppressions_load("file", &error);
    ck_assert(good == (error.length == 0));
    return buffer;
}

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t count;
} spellings[] = {
    {BYTES("leak:read_*")},
    {BYTES("# known\r\n\r\n  Leak : read_*\t# why\r\n")},
    {BYTES("\xEF\xBB\xBFMEMORY_LEAK:read_*\n")},
    {BYTES("\xFF\xFEl\0e\0a\0k\0:\0r\0e\0a\0d\0_\0*\0\r\0\n\0")},
};

TEST_EACH(a_file_means_the_same_however_it_was_saved, COUNT_OF(spellings))
{
    ck_assert_str_eq(load(spellings[_i].bytes, spellings[_i].count), "");
    ck_assert(suppressions_match(suppressions_patterns(), KIND_LEAK, "read_config"));
    ck_assert(!suppressions_match(suppressions_patterns(), KIND_LEAK, "reread_config"));
    ck_assert(!suppressions_match(suppressions_patterns(), KIND_DOUBLE_FREE, "read_config"));
    ck_assert(suppressions_exist(KIND_LEAK) && !suppressions_exist(KIND_DOUBLE_FREE));
}

TEST(a_pattern_matches_whole_parts_at_the_end_of_a_path)
{
    ck_assert_str_eq(load(BYTES("heap-overflow:lib/[a-c]#?.c\nleak:*\n")), "");
    ck_assert(suppressions_match(suppressions_patterns(), KIND_HEAP_OVERFLOW, "/home/lib/b#1.c"));
    ck_assert(
        !suppressions_match(suppressions_patterns(), KIND_HEAP_OVERFLOW, "/home/mylib/b#1.c"));
    ck_assert(
        !suppressions_match(suppressions_patterns(), KIND_HEAP_OVERFLOW, "/home/lib/b#1.cpp"));
    ck_assert(!suppressions_match(suppressions_patterns(), KIND_LEAK, ""));
}

static const struct {
    const char *bytes;
    size_t count;
    const char *error;
} refusals[] = {
    {BYTES("leak:a\nmain\n"), "file:2: expected KIND:PATTERN"},
    {BYTES("\n\nleak:  # later\n"), "file:3: no pattern"},
    {BYTES("le\033k:main"), "file:1: \"le\\x1bk\" is not a kind of finding. The kinds are heap-"},
    {BYTES("leak:abcdef\nleak:a\0b"), "file:2: "},
};

TEST_EACH(a_bad_line_gets_its_number_and_cause, COUNT_OF(refusals))
{
    assert_contains(load(refusals[_i].bytes, refusals[_i].count), refusals[_i].error);
}

TEST(too_many_patterns_are_refused)
{
    static char many[2 * SUPPRESSION_BYTES];
    struct text text = TEXT_OVER(many);
    while (!text.truncated)
        text_format(&text, "leak:%0100d\n", 1);
    assert_contains(load(many, text.length), "more than 1024 KiB");
}

TEST_EACH(a_file_that_cannot_be_read_is_named, 2)
{
    struct text error = TEXT_OVER(buffer);
    ck_assert(!suppressions_load(_i == 0 ? "absent" : ".", &error));
    assert_contains(buffer, _i == 0 ? "absent: No such file" : ".: Is a directory");
}
