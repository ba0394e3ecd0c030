/* Each guard by itself, on plain memory. */
#include "guards/chunk.h"
#include "guards/fence.h"

#include "base/pages.h"
#include "tests/support/test.h"

#include <string.h>

static _Alignas(16) unsigned char memory[256];

static struct chunk sealed(size_t size)
{
    secret_choose();
    struct chunk block = {(uintptr_t)memory + 32, size, 16, .rear = 11};
    chunk_write_guards(block);
    return block;
}

TEST(a_pattern_covers_exactly_its_range)
{
    const uint64_t word = 0x8887868584838281;
    for (size_t start = 8; start < 24; start++) {
        for (size_t length = 0; length < 150; length++) {
            memset(memory, 0, sizeof memory);
            uintptr_t address = (uintptr_t)memory + start;
            pattern_fill(address, length, word);
            for (size_t i = 0; i < 200; i++)
                if (memory[i] != (i - start < length ? 0x81 + i % 8 : 0))
                    ck_abort_msg("byte %zu of %zu + %zu", i, start, length);
            ck_assert(pattern_holds(address, length, word));
            for (size_t i = 0; i < length; memory[start + i++] ^= 1) {
                memory[start + i] ^= 1;
                if (pattern_holds(address, length, word) ||
                    pattern_first_change(address, length, word) != i ||
                    pattern_last_change(address, length, word) != i + 1)
                    ck_abort_msg("change %zu of %zu + %zu", i, start, length);
            }
        }
    }
}

TEST(a_long_pattern_covers_exactly_its_pairs)
{
    const uint64_t word = 0x8887868584838281;
    static _Alignas(PATTERN_LINE) unsigned char bytes[2 * PATTERN_LONG];
    for (size_t start = PATTERN_PAIR; start <= PATTERN_LINE; start += PATTERN_PAIR) {
        for (size_t asked = PATTERN_LONG + 1; asked < PATTERN_LONG + 3 * PATTERN_LINE; asked += 7) {
            size_t length = align_up(asked, PATTERN_PAIR);
            uintptr_t address = (uintptr_t)bytes + start;
            memset(bytes, 0, sizeof bytes);
            pattern_fill_pairs(address, asked, word);
            for (size_t i = 0; i < sizeof bytes; bytes[i++] ^= 1) {
                bool inside = i - start < length;
                if (bytes[i] != (inside ? 0x81 + i % 8 : 0))
                    ck_abort_msg("byte %zu of %zu + %zu", i, start, asked);
                bytes[i] ^= 1;
                if (pattern_holds_pairs(address, asked, word) == inside)
                    ck_abort_msg("change %zu of %zu + %zu", i, start, asked);
            }
        }
    }
}

static bool hides_nothing(uint64_t word)
{
    for (; word != 0; word >>= 8)
        if ((uint8_t)word < 0x80 || (uint8_t)word == 0xFF)
            return false;
    return true;
}

TEST(no_canary_or_fill_byte_is_zero_ascii_or_all_ones)
{
    secret_choose();
    for (uint32_t i = 0; i < 100000; i++)
        if (!hides_nothing(canary_word(secret_key((uintptr_t)i * 16))) ||
            !hides_nothing(poison_word(POISON_FREED, i * 42949)))
            ck_abort_msg("at %u", i);
    ck_assert_uint_ne(canary_word(secret_key(16)), canary_word(secret_key(32)));
}

TEST(a_fill_used_as_a_pointer_names_its_block)
{
    uint32_t number = 0;
    ck_assert_int_eq(poison_recognize(poison_word(POISON_FRESH, 0x2ABCDEF1) + 72, &number),
                     POISON_FRESH);
    ck_assert_uint_eq(number, 0x2ABCDEF1);
    ck_assert_int_eq(poison_recognize(poison_word(POISON_FREED, 7), &number), POISON_FREED);
    ck_assert_uint_eq(number, 7);
    ck_assert_int_eq(poison_recognize(UINT64_MAX, &number), POISON_NONE);
    ck_assert_int_eq(poison_recognize((uintptr_t)memory, &number), POISON_NONE);
}

TEST(a_header_copied_from_another_block_fails)
{
    struct chunk block = sealed(10);
    ck_assert(chunk_intact(block));
    header_write(chunk_header(block), 10, false, secret_key(block.data + 48));
    ck_assert(!chunk_intact(block));
    ck_assert_int_eq(chunk_inspect(block).damage, DAMAGE_HEADER);
}

TEST(every_change_to_one_byte_of_a_link_shows)
{
    uintptr_t next = 0;
    link_write((uintptr_t)memory, 0x7F1234567890, 12345);
    ck_assert(link_read((uintptr_t)memory, 12345, &next) && next == 0x7F1234567890);
    for (unsigned change = 0; change < 8 * 255; change++) {
        memory[change % 8] ^= (unsigned char)(change / 8 + 1);
        ck_assert(!link_read((uintptr_t)memory, 12345, &next));
        memory[change % 8] ^= (unsigned char)(change / 8 + 1);
    }
}

TEST(a_verdict_spans_the_changed_bytes)
{
    struct chunk block = sealed(10);
    memset(memory + 32 + 12, 0, 3);
    struct verdict verdict = chunk_inspect(block);
    ck_assert_int_eq(verdict.damage, DAMAGE_REAR);
    ck_assert_uint_eq(verdict.bytes.start, block.data + 12);
    ck_assert_uint_eq(verdict.bytes.end, block.data + 15);
}

TEST(a_shut_page_cannot_be_read_and_comes_back_empty)
{
    char *page = pages_map(page_size());
    struct range range = {(uintptr_t)page, (uintptr_t)page + page_size()};
    char copy = 0;
    page[0] = 1;
    ck_assert(fence_shut(range) && !pages_copy_safely(&copy, range.start, 1));
    ck_assert(fence_open(range) && pages_readable(range.start) && page[0] == 0);
}
