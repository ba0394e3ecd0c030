#include "lab/arena/arena.h"
#include "base/pages.h"
#include "lab/arena/space.h"
#include "lab/arena/view.h"
#include "tests/support/test.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { SIZE = 40, STRIDE = 64, ALLOC_STACK = 7, FREE_STACK = 9, MANY = 3000 };

static struct arena arena;
static struct finding last;
static _Atomic size_t findings;
static _Atomic uint32_t numbers;

static void note(const struct finding *finding)
{
    last = *finding;
    findings++;
}

static void open_arena(size_t bytes)
{
    arena.settings.react = note;
    ck_assert(arena_open(&arena, space_map(bytes)));
}

static char *take(size_t size)
{
    return arena_allocate(&arena, size, 0, (struct arena_call){"take", ALLOC_STACK, ++numbers});
}

static char *resize(void *block, size_t size)
{
    return arena_resize(&arena, block, size, (struct arena_call){"resize", FREE_STACK, ++numbers});
}

static ptrdiff_t give(void *block)
{
    return arena_free(&arena, block, (struct arena_call){"give", FREE_STACK, 0});
}

/* Blocks 1 to 4, side by side. */
static char *a, *b, *c, *d;

static void open_four(void)
{
    open_arena(ARENA_DEFAULT_BYTES);
    a = take(SIZE), b = take(SIZE), c = take(SIZE), d = take(SIZE);
    ck_assert_int_eq(b - a, STRIDE);
}

static void expect(enum kind kind, const void *block, const void *address, size_t size)
{
    ck_assert_uint_eq(findings, 1);
    ck_assert_int_eq(last.kind, kind);
    ck_assert_ptr_eq((void *)last.block.address, block);
    ck_assert_ptr_eq((void *)last.access.address, address);
    ck_assert_uint_eq(last.access.size, size);
    ck_assert_uint_eq(arena_check(&arena, NULL), 0);
}

/* Unlike a fixed value, this never happens to match a keyed guard. */
static void flip(char *start, size_t count)
{
    while (count-- > 0)
        *start++ ^= 0x55;
}

TEST(the_next_free_of_any_block_finds_an_overflow)
{
    open_four();
    memset(a, 0, SIZE);
    give(c);
    ck_assert_uint_eq(findings, 0);
    a[SIZE] = 0;
    give(d);
    expect(KIND_HEAP_OVERFLOW, a, a + SIZE, 1);
    ck_assert_str_eq(last.call, "give");
}

TEST_EACH(a_run_on_is_the_overflow_of_the_block_where_it_began, 3)
{
    open_four();
    if (_i > 0)
        give(b);
    if (_i > 1)
        give(c);
    flip(a, 3 * STRIDE + 1);
    give(d);
    expect(KIND_HEAP_OVERFLOW, a, a + SIZE, 3 * STRIDE - SIZE);
}

TEST(a_write_that_runs_backwards_is_an_underflow)
{
    open_four();
    flip(b - 20, 20);
    give(a);
    expect(KIND_HEAP_UNDERFLOW, b, b - 20, 20);
}

TEST(a_smashed_header_still_gives_the_size_and_the_stack)
{
    open_four();
    flip(b - ARENA_DESCRIPTOR, HEADER_BYTES);
    ck_assert_int_eq(give(b), SIZE);
    expect(KIND_CORRUPTED_HEADER, b, b - ARENA_DESCRIPTOR, HEADER_BYTES);
    ck_assert(last.block.size == SIZE && last.block.alloc_stack == ALLOC_STACK);
}

TEST(a_forged_link_is_not_followed)
{
    open_four();
    give(a), give(c);
    flip(a - LINK_BYTES, LINK_BYTES);
    uintptr_t next = arena_next_free(&arena, arena_first_free(&arena), NULL);
    expect(KIND_CORRUPTED_FREE_LIST, a, a - LINK_BYTES, LINK_BYTES);
    ck_assert_ptr_eq((void *)next, c - ARENA_DESCRIPTOR);
}

TEST(a_freed_block_is_remembered_after_it_has_merged)
{
    open_four();
    give(a), give(c), give(b);
    ck_assert_int_eq(give(b), -1);
    expect(KIND_DOUBLE_FREE, b, b, 0);
    ck_assert(last.block.number == 2 && last.block.free_stack == FREE_STACK);
}

TEST(a_write_after_free_is_found_before_the_bytes_are_used_again)
{
    open_four();
    give(b);
    b[3] = 0;
    ck_assert_ptr_eq(take(SIZE), b);
    expect(KIND_USE_AFTER_FREE, b, b + 3, 1);
}

TEST(the_old_pointer_of_a_block_that_moved_is_stale)
{
    open_four();
    ck_assert_ptr_eq(resize(b, 2 * SIZE), d + STRIDE);
    ck_assert_ptr_null(resize(b, SIZE));
    expect(KIND_DOUBLE_FREE, b, b, 0);
    ck_assert(last.block.moved);
}

TEST(a_write_to_what_a_block_gave_up_is_its_overflow)
{
    open_four();
    char *large = take(1000);
    ck_assert_ptr_eq(resize(large, SIZE), large);
    large[500] = 0;
    give(a);
    expect(KIND_HEAP_OVERFLOW, large, large + 500, 1);
}

TEST(a_write_far_from_any_block_blames_none)
{
    open_four();
    d[100000] = 0;
    give(a);
    expect(KIND_WILD_ACCESS, NULL, d + 100000, 1);
}

TEST_EACH(a_foreign_pointer_is_refused_without_being_read, 4)
{
    open_four();
    char *const pointers[] = {b + 1, (char *)16, (char *)arena.space.end, d + 1000};
    ck_assert_int_eq(give(pointers[_i]), -1);
    expect(KIND_INVALID_FREE, _i == 0 ? b : NULL, pointers[_i], 0);
}

TEST_EACH(a_pointer_read_from_poison_names_the_block_that_it_came_from, 2)
{
    open_four();
    if (_i == 1)
        give(c);
    char *pointer = *(char **)c;
    give(pointer);
    expect(_i == 1 ? KIND_USE_AFTER_FREE : KIND_UNINITIALIZED_READ, c, pointer, 0);
    ck_assert_int_eq(last.evidence, EVIDENCE_POISONED_POINTER);
}

TEST(huge_sizes_do_not_wrap)
{
    open_four();
    for (size_t less = 0; less < 100; less++) {
        ck_assert(take(SIZE_MAX - less) == NULL && resize(d, SIZE_MAX - less) == NULL);
        ck_assert_ptr_null(arena_allocate(&arena, SIZE_MAX - less, 64, (struct arena_call){0}));
    }
    ck_assert_uint_eq(space_map(SIZE_MAX).start, 0);
    ck_assert_int_eq(give(d), SIZE);
}

TEST_EACH(a_tiny_arena_serves_what_it_can, 40)
{
    open_arena((size_t)_i);
    char *block = take(0);
    ck_assert_int_eq(block != NULL, _i >= ARENA_DESCRIPTOR + CHUNK_MIN_REAR);
    ck_assert_uint_eq(arena_check(&arena, NULL), 0);
}

TEST_EACH(a_split_at_the_far_end_has_poison_before_it, 2)
{
    arena.settings.splits_far_end = true;
    open_arena(_i == 0 ? ARENA_DEFAULT_BYTES : 16 * MIB);
    char *first = take(SIZE);
    ck_assert_uint_eq((uintptr_t)first, arena.space.end - STRIDE + ARENA_DESCRIPTOR);
    ck_assert_ptr_eq(take(SIZE), first - STRIDE);
    ck_assert_uint_eq(arena_check(&arena, NULL), 0);
    *(first - KIB) = 0;
    ck_assert_uint_eq(arena_check(&arena, NULL), 1);
    ck_assert_int_eq(last.kind, KIND_HEAP_UNDERFLOW);
    char *rest = take(range_length(arena.space) - 3 * STRIDE + SIZE - ARENA_ALIGNMENT);
    ck_assert_uint_eq((uintptr_t)rest, arena.space.start + ARENA_DESCRIPTOR);
    give(rest);
    ck_assert_uint_eq(arena_check(&arena, NULL), 0);
}

TEST_EACH(a_huge_arena_is_touched_only_where_it_is_used, 2)
{
    arena.settings.splits_far_end = _i;
    open_arena(GIB);
    give(take(MIB));
    ck_assert_uint_eq(arena_check(&arena, NULL), 0);
    unsigned char resident = 1;
    ck_assert_int_eq(mincore((void *)(arena.space.start + 16 * MIB), page_size(), &resident), 0);
    ck_assert_int_eq(resident & 1, 0);
}

/* Among many blocks, walk=auto gets to the damage in time, and walk=full at once. */
TEST_EACH(the_walk_comes_round_to_every_block, 2)
{
    arena.settings.walk = _i == 0 ? WALK_AUTO : WALK_FULL;
    open_arena(MIB);
    char *block = NULL;
    for (int i = 0; i < MANY; i++)
        block = take(SIZE);
    block[SIZE] = 0;
    size_t frees = 0;
    for (; findings == 0 && frees < MANY; frees++)
        give(take(SIZE));
    expect(KIND_HEAP_OVERFLOW, block, block + SIZE, 1);
    ck_assert_int_eq(frees == 1, arena.settings.walk == WALK_FULL);
}

static void *churn(void *mark)
{
    char *blocks[8] = {0};
    unsigned seed = (unsigned)(uintptr_t)mark;
    for (int i = 0; i < MANY; i++) {
        char **block = &blocks[(size_t)rand_r(&seed) % COUNT_OF(blocks)];
        if (*block != NULL && memcmp(*block, &mark, sizeof mark) != 0)
            return NULL;
        if (*block != NULL && i % 2 == 0) {
            give(*block);
            *block = NULL;
        }
        *block = resize(*block, sizeof mark + (size_t)rand_r(&seed) % 200);
        memcpy(*block, &mark, sizeof mark);
    }
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        give(blocks[i]);
    return mark;
}

TEST(threads_share_an_arena)
{
    open_arena(ARENA_DEFAULT_BYTES / 4);
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        pthread_create(&threads[i], NULL, churn, (void *)(i + 1));
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        ck_assert_ptr_eq(result, (void *)(i + 1));
    }
    struct arena_tile tile;
    ck_assert(arena_tile_at(&arena, arena.space.start, &tile) && tile.free);
    ck_assert(tile.bytes.end == arena.space.end && findings == 0);
}
