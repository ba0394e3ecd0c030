#include "runtime/access/unset.h"

#include "base/thread.h"
#include "runtime/access/exactness.h"
#include "runtime/access/object.h"
#include "runtime/heap/span.h"
#include "runtime/shadow/bits.h"

enum { HALF_BITS = WORD_BITS / 2 };

/* All of each half of a word that has any of these bits. */
static uint64_t halves_with(uint64_t bits)
{
    return ((uint32_t)bits != 0 ? UINT32_MAX : 0) |
           (bits >> HALF_BITS != 0 ? (uint64_t)UINT32_MAX << HALF_BITS : 0);
}

/* The bytes that could be a fill's. Unlike 0, -1 and the compiler's 0xFE, no data is made of them.
 */
static uint64_t like_a_fill(uint64_t value)
{
    return bits_of_bytes(bytes_of_bits(value & 0x80 * EACH_BYTE) &
                         bytes_of_bits(~(value | EACH_BYTE)));
}

/* What a word's bits in doubt hold if nothing has written to them. Only the start of a huge block
 * is filled, and the rest is the kernel's zeros. */
static uint64_t expected_in(const uint8_t *mark, uint64_t doubted)
{
    uintptr_t word = shadow_owner(mark);
    if (*mark == MARK_COPIED)
        return *bits_copied_value(mark);
    const struct span *span = (load_word(word) & doubted) == 0 ? span_at(word) : NULL;
    return span != NULL && span->kind == SPAN_LARGE ? 0 : object_fill_at(word);
}

/* Those of a word's `wanted` bits that are unset. */
static uint64_t unset_in_word(uint8_t *mark, uint64_t wanted, bool is_bool)
{
    uint64_t doubted = bits_in_doubt(mark) & bits_below(mark_room(mark));
    if ((doubted & wanted) == 0)
        return 0;
    uint64_t value = load_word(shadow_owner(mark));
    uint64_t written_unseen = halves_with((value ^ expected_in(mark, doubted)) & doubted);
    if (written_unseen != 0)
        bits_set(mark, written_unseen);
    uint64_t unset = doubted & wanted & ~written_unseen;
    uint64_t evident = unset & like_a_fill(value);
    if (!is_bool)
        evident &= ~halves_with(~evident);
    return evident == unset || (written_unseen == 0 && exactness_holds_at(shadow_owner(mark)))
               ? unset
               : evident;
}

uint64_t unset_bits(uintptr_t address, size_t first, size_t count, bool is_bool)
{
    address += first / CHAR_BIT;
    size_t skipped = address % SHADOW_WORD * CHAR_BIT + first % CHAR_BIT;
    uint64_t wanted = UINT64_MAX >> (WORD_BITS - count);
    uint8_t *mark = shadow_of(address);
    uint64_t unset = unset_in_word(mark, wanted << skipped, is_bool) >> skipped;
    if (skipped + count > WORD_BITS)
        unset |= unset_in_word(mark + 1, wanted >> (WORD_BITS - skipped), is_bool)
                 << (WORD_BITS - skipped);
    return unset;
}

/* A bit for each byte. */
static unsigned unset_among(uint8_t *mark, struct range bytes)
{
    return bytes_of_bits(unset_in_word(mark, bits_of_bytes(bytes_in_word(mark, bytes)), false));
}

uint8_t unset_bytes(uintptr_t address)
{
    struct range word = {address, address + SHADOW_WORD};
    return shadow_covers(address) ? (uint8_t)unset_among(shadow_of(address), word) : 0;
}

uintptr_t unset_first(struct range bytes)
{
    struct range part = marks_covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        unsigned unset = unset_among(mark, part);
        if (unset != 0)
            return shadow_owner(mark) + (unsigned)__builtin_ctz(unset);
    }
    return bytes.end;
}

uintptr_t unset_end(struct range bytes)
{
    for (uint8_t *mark = shadow_of(bytes.start); shadow_owner(mark) < bytes.end; mark++) {
        unsigned set = bytes_in_word(mark, bytes) & ~unset_among(mark, bytes);
        if (set != 0)
            return shadow_owner(mark) + (unsigned)__builtin_ctz(set);
    }
    return bytes.end;
}

/* Whether a word may have the marks of one that is being filled, which a red zone after it would
 * make look like its object's end. */
static bool knows_its_end(const uint8_t *mark)
{
    return !mark_forbids(mark[1]) || mark_ending(mark[1]) <= SHADOW_WORD;
}

/* These bits, which count as set, come to hold those of `value`, and are unset. */
static void arrive(uint8_t *mark, uint64_t bits, uint64_t value)
{
    if (bits == 0)
        return;
    uint64_t others = bits_in_doubt(mark) & bits_below(mark_room(mark));
    uint64_t held = others != 0 ? expected_in(mark, others) : 0;
    held = (held & others) | (value & bits);
    bool is_own_fill =
        knows_its_end(mark) && ((held ^ object_fill_at(shadow_owner(mark))) & (others | bits)) == 0;
    bits_unset(mark, bits, is_own_fill ? NULL : &held);
}

void unset_store(uintptr_t address, size_t first, uint64_t bits)
{
    address += first / CHAR_BIT;
    size_t skipped = address % SHADOW_WORD * CHAR_BIT + first % CHAR_BIT;
    uint8_t *mark = shadow_of(address);
    if (thread_enter())
        return;
    arrive(mark, bits << skipped, load_word(shadow_owner(mark)));
    if (skipped != 0 && bits >> (WORD_BITS - skipped) != 0)
        arrive(mark + 1, bits >> (WORD_BITS - skipped), load_word(shadow_owner(mark + 1)));
    thread_leave(false);
}

/* What up to a word of bytes hold, with no look at any other word. */
static uint64_t value_of(uintptr_t address, size_t size)
{
    size_t skipped = address % SHADOW_WORD;
    uint64_t value = load_word(address - skipped) >> skipped * CHAR_BIT;
    if (skipped + size > SHADOW_WORD)
        value |= load_word(address - skipped + SHADOW_WORD) << (SHADOW_WORD - skipped) * CHAR_BIT;
    return value;
}

static void copy_into_word(uint8_t *mark, struct range target, uintptr_t from)
{
    uintptr_t start = max_size(shadow_owner(mark), target.start);
    size_t size = min_size(shadow_owner(mark + 1), target.end) - start;
    size_t skipped = start % SHADOW_WORD * CHAR_BIT;
    from += start - target.start;
    bool is_plain = (*shadow_of(from) | *shadow_of(from + size - 1)) == MARK_PLAIN;
    uint64_t unset = is_plain ? 0 : unset_bits(from, 0, size * CHAR_BIT, false);
    if (*mark != MARK_PLAIN)
        bits_set(mark, bits_below(size) << skipped);
    if (unset != 0)
        arrive(mark, unset << skipped, value_of(from, size) << skipped);
}

void unset_copy(uintptr_t to, uintptr_t from, size_t size)
{
    struct range target = {to, to + size};
    struct range source = {from, from + size};
    if (marks_first_doubt(source) == source.end || marks_covered(source).end != source.end ||
        marks_covered(target).end != target.end || thread_enter()) {
        bits_set_range(target);
        return;
    }
    size_t count = (size_t)(shadow_of(target.end - 1) - shadow_of(to)) + 1;
    for (size_t done = 0; done < count; done++)
        copy_into_word(shadow_of(to) + (to < from ? done : count - 1 - done), target, from);
    thread_leave(false);
}
