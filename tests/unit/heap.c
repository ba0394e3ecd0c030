/* The process heap, without replacing malloc. */
#include "runtime/heap/heap.h"

#include "base/options.h"
#include "base/pages.h"
#include "runtime/heap/corruption.h"
#include "runtime/heap/walk.h"
#include "tests/models/heap_model.h"
#include "tests/support/test.h"

#include <stdlib.h>

static const struct call free_call = {.name = "free"};

static unsigned char *allocate(size_t size)
{
    static uint32_t number;
    secret_choose();
    return heap_allocate(&(struct request){.size = size, .number = ++number});
}

static void play_random(void (*play)(const uint8_t *, size_t), unsigned seed, size_t count)
{
    static uint8_t bytes[8000];
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(rand_r(&seed) >> 4);
    play(bytes, count);
}

TEST_EACH(random_calls_agree_with_the_model, 4)
{
    play_random(heap_model_play, (unsigned)_i, 8000);
    ck_assert_ptr_null(newest_span);
}

TEST(any_damaged_guard_byte_gives_its_own_finding)
{
    for (unsigned seed = 0; seed < 500; seed++)
        play_random(heap_model_damage, seed, 64);
    ck_assert_ptr_null(newest_span);
}

TEST(each_size_gets_the_smallest_class_that_holds_it)
{
    for (size_t bytes = 1; bytes <= LARGEST_SLOT; bytes++) {
        size_t size_class = class_for(bytes);
        if (size_class >= CLASS_COUNT || class_slot_size(size_class) < bytes ||
            (size_class > 0 && class_slot_size(size_class - 1) >= bytes))
            ck_abort_msg("%zu bytes", bytes);
    }
}

static void assert_byte_is_guarded(unsigned char *data, size_t size, ptrdiff_t offset)
{
    static const unsigned char values[] = {0, 'a', 0xFF};
    struct block block = block_at((uintptr_t)data);
    if (!range_holds(block_room(block), (uintptr_t)(data + offset))) {
        ck_assert(!pages_readable((uintptr_t)(data + offset)));
        return;
    }
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        unsigned char saved = data[offset];
        data[offset] = values[i];
        struct finding finding = corruption_diagnose(block, NULL);
        if (finding.kind != (offset < 0 ? KIND_HEAP_UNDERFLOW : KIND_HEAP_OVERFLOW) ||
            finding.block.size != size || finding.access.address != (uintptr_t)(data + offset))
            ck_abort_msg("byte %td of %zu", offset, size);
        block_record(block)->flags &= (uint8_t)~FLAG_SET_ASIDE;
        if (block_intact(block))
            ck_abort_msg("byte %td of %zu passes the quick check", offset, size);
        data[offset] = saved;
    }
}

/* Every size up to 600, and then both sides of each boundary between classes. */
TEST_EACH(one_byte_either_side_of_any_block_is_guarded, 2)
{
    options.fence = _i == 0 ? FENCE_OFF : FENCE_ALL;
    for (size_t size = 0; size <= MIB; size++) {
        if (size > 600 && size < MIB &&
            class_for(min_size(size + 23, MIB)) == class_for(min_size(size + 25, MIB)) &&
            size != MIB - 24 && size != MIB - 23)
            continue;
        unsigned char *data = allocate(size);
        assert_byte_is_guarded(data, size, -1);
        assert_byte_is_guarded(data, size, (ptrdiff_t)size);
        heap_free(data, &free_call);
    }
}

TEST(a_freed_block_waits_out_the_quarantine_and_is_then_reused)
{
    options.fence = FENCE_OFF;
    options.quarantine = 64 * KIB;
    options.quarantine_given = true;
    unsigned char *first = allocate(40);
    heap_free(first, &free_call);
    size_t waited = 0;
    for (unsigned char *next = NULL; (next = allocate(40)) != first && waited < MIB; waited += 64)
        heap_free(next, &free_call);
    ck_assert_uint_ge(waited, options.quarantine);
    ck_assert_uint_le(waited, 2 * options.quarantine);
}

TEST(realloc_always_moves_a_small_block)
{
    options.fence = FENCE_OFF;
    void *block = allocate(1);
    for (uint32_t size = 1; size < 1000; size++) {
        void *resized =
            heap_resize(block, &(struct request){.size = size, .number = 100000 + size});
        ck_assert_ptr_ne(resized, block);
        block = resized;
    }
}

TEST(a_link_with_a_good_checksum_but_a_bad_target_is_not_followed)
{
    options.fence = FENCE_OFF;
    uintptr_t first = (uintptr_t)allocate(40);
    uintptr_t second = (uintptr_t)allocate(40);
    uintptr_t live = (uintptr_t)allocate(40);
    heap_free((void *)first, &free_call);
    heap_free((void *)second, &free_call);
    link_write(chunk_link(first), live, secret_key(first));
    struct finding finding;
    ck_assert(walk_find_damage(NULL, &finding));
    ck_assert_int_eq(finding.kind, KIND_CORRUPTED_FREE_LIST);
    ck_assert_uint_eq(finding.block.address, first);
    ck_assert(!walk_find_damage(NULL, &finding));
}
