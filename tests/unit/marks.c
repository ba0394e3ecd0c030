/* What a mark can say of a word, and the reader of frame descriptions. */
#include "runtime/shadow/bits.h"

#include "runtime/variables/description.h"
#include "tests/support/test.h"

#include <string.h>

TEST(a_mark_is_exact_or_leaves_it_to_the_bits)
{
    for (unsigned bytes = 0; bytes <= ALL_BYTES; bytes++) {
        unsigned mark = mark_doubting(bytes);
        ck_assert(!mark_forbids(mark));
        ck_assert_uint_eq(mark_doubts(mark), mark == MARK_SCATTERED ? ALL_BYTES : bytes);
        ck_assert_uint_eq(bytes_of_bits(bits_of_bytes(bytes)), bytes);
        ck_assert_uint_eq(bytes_of_bits(bits_of_bytes(bytes) & 0x0180402010080402), bytes);
    }
}

TEST(a_mark_keeps_any_one_run_exactly)
{
    for (size_t start = 0; start < SHADOW_WORD; start++) {
        for (size_t end = start + 1; end <= SHADOW_WORD; end++) {
            unsigned run = bytes_between(start, end);
            ck_assert_uint_eq(mark_doubts(mark_doubting(run)), run);
            ck_assert_uint_eq(mark_doubts(mark_doubting(ALL_BYTES ^ run)), ALL_BYTES ^ run);
        }
    }
}

TEST(bytes_past_an_end_stay_in_doubt_whatever_is_set)
{
    for (size_t length = 1; length < SHADOW_WORD; length++) {
        unsigned outside = bytes_between(length, SHADOW_WORD);
        for (unsigned unset = 0; unset < 1U << length; unset++) {
            uint8_t marks[] = {MARK_UNSET, (uint8_t)(MARK_END + length)};
            bits_set(marks, ~bits_of_bytes(unset));
            ck_assert_uint_eq(bits_in_doubt(marks), bits_of_bytes(outside | unset));
            ck_assert_uint_eq(mark_room(marks), length);
            /* What compiled code takes for a length must not be too long. */
            ck_assert(marks[0] >= MARK_UNSET || marks[0] <= length);
        }
    }
}

static struct variable_facts nearest(const char *text, uintptr_t offset)
{
    struct variable_facts variable = {0};
    ck_assert_uint_ne(description_nearest(text, strlen(text), 0, offset, &variable), 0);
    return variable;
}

TEST(a_stray_access_goes_to_the_likelier_variable)
{
    const char *text = "3 32 20 7 marks:7 96 8 9 <unknown> 128 4 8 sum.i:12";
    ck_assert_mem_eq(nearest(text, 28).name.bytes, "marks", nearest(text, 28).name.length);
    ck_assert_uint_eq(nearest(text, 76).line, 7);
    ck_assert_uint_eq(nearest(text, 92).address, 96);
    ck_assert_ptr_null(nearest(text, 92).name.bytes);
    ck_assert_uint_eq(nearest(text, 200).name.length, strlen("sum"));
    ck_assert_uint_eq(nearest(text, 200).line, 12);
}

TEST(a_description_that_is_cut_short_is_refused)
{
    const char *text = "2 32 20 7 marks:7 96 8 3 sum";
    struct variable_facts variable;
    ck_assert_uint_eq(description_nearest(text, strlen(text), 0, 0, &variable), 104);
    for (size_t length = 0; length < strlen(text); length++)
        ck_assert_uint_eq(description_nearest(text, length, 0, 0, &variable), 0);
}
