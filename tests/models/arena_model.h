/* An arena beside a simple model of it, for the property tests and the fuzzers. The model is a
 * sorted array of busy blocks, whose gaps are the free ones; it shares no code with the arena.
 * Every choice is read from a string of bytes. A difference prints its cause and aborts. */
#pragma once

#include "lab/arena/arena.h"
#include "lab/arena/view.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: not %s\n", __FILE__, __LINE__, #condition), abort()))

enum { MODEL_BYTES = 8192, UNIT = 16, FRONT = 16, REAR = 8, SMALLEST = 32, STEPS_PER_POLICY = 200 };

struct model_block {
    uintptr_t start, data, end;
    size_t size;
    uint32_t number;
    uint32_t held; /* its place in the order of frees, or 0 if it is live */
};

static struct {
    struct arena arena;
    const uint8_t *choices, *last_choice;
    struct model_block blocks[MODEL_BYTES / UNIT];
    size_t count;
    uint32_t clock;
    uint32_t last_owner[MODEL_BYTES]; /* the freed block whose bytes these were, or 0 */
    size_t findings;
    struct finding finding; /* the latest */
} model;

static size_t choose(size_t below)
{
    size_t value = 0;
    for (size_t reach = 1; reach < below && model.choices < model.last_choice; reach <<= 8)
        value = value << 8 | *model.choices++;
    return value % below;
}

static void model_note(const struct finding *finding)
{
    model.findings++;
    model.finding = *finding;
}

/* The gap before block `i`, which may be empty. */
static struct range gap(size_t i)
{
    return (struct range){i > 0 ? model.blocks[i - 1].end : model.arena.space.start,
                          i < model.count ? model.blocks[i].start : model.arena.space.end};
}

static ptrdiff_t room_in(struct range bytes)
{
    return (ptrdiff_t)(bytes.end - REAR - align_up(bytes.start + FRONT, UNIT));
}

static size_t index_of(uint32_t number)
{
    size_t i = 0;
    while (model.blocks[i].number != number)
        i++;
    return i;
}

static void set_owner(uintptr_t start, uintptr_t end, uint32_t number)
{
    for (; start < end; start++)
        model.last_owner[start - model.arena.space.start] = number;
}

static void model_remove(size_t i)
{
    memmove(&model.blocks[i], &model.blocks[i + 1], (--model.count - i) * sizeof *model.blocks);
}

static uintptr_t model_insert(size_t i, uintptr_t start, uintptr_t data, size_t size)
{
    uintptr_t end = align_up(data + size + REAR, UNIT);
    end = end + SMALLEST > gap(i).end ? gap(i).end : end;
    memmove(&model.blocks[i + 1], &model.blocks[i], (model.count++ - i) * sizeof *model.blocks);
    model.blocks[i] = (struct model_block){start, data, end, size, ++model.clock, 0};
    set_owner(start, end, 0);
    return data;
}

static void model_drain(size_t limit)
{
    for (;;) {
        size_t held_bytes = 0;
        size_t oldest = 0;
        for (size_t i = 0; i < model.count; i++) {
            if (model.blocks[i].held == 0)
                continue;
            if (held_bytes == 0 || model.blocks[i].held < model.blocks[oldest].held)
                oldest = i;
            held_bytes += model.blocks[i].end - model.blocks[i].start;
        }
        if (held_bytes <= limit)
            return;
        model_remove(oldest);
    }
}

static void model_release(struct model_block block)
{
    set_owner(block.data, block.data + block.size, block.number);
    model.blocks[index_of(block.number)].held = ++model.clock;
    model_drain(model.arena.settings.quarantine);
}

static size_t model_fit(ptrdiff_t room)
{
    enum fit_policy fit = model.arena.settings.fit;
    size_t chosen = SIZE_MAX;
    for (size_t i = 0; i <= model.count; i++) {
        if (room_in(gap(i)) < room)
            continue;
        if (chosen == SIZE_MAX || (fit == FIT_BEST && room_in(gap(i)) < room_in(gap(chosen))) ||
            (fit == FIT_WORST && room_in(gap(i)) > room_in(gap(chosen))))
            chosen = i;
    }
    return chosen;
}

static uintptr_t model_allocate(size_t size, size_t alignment)
{
    ptrdiff_t room = (ptrdiff_t)(size + alignment - UNIT);
    if (model_fit(room) == SIZE_MAX)
        model_drain(0);
    size_t i = model_fit(room);
    if (i == SIZE_MAX)
        return 0;
    uintptr_t start = gap(i).start;
    uintptr_t data = align_up(start + FRONT, alignment);
    bool skipped_can_stand = data - align_up(start + FRONT, UNIT) >= SMALLEST;
    return model_insert(i, skipped_can_stand ? data - FRONT : start, data, size);
}

static uintptr_t model_resize(struct model_block old, size_t size)
{
    size_t i = index_of(old.number);
    struct range around = {gap(i).start, gap(i + 1).end};
    if (old.data + size + REAR <= around.end) {
        model_remove(i);
        return model_insert(i, old.start, old.data, size);
    }
    if ((ptrdiff_t)size <= room_in(around) && model.arena.settings.quarantine == 0) {
        model_release(old);
        return model_insert(i, around.start, align_up(around.start + FRONT, UNIT), size);
    }
    uintptr_t moved = model_allocate(size, UNIT);
    if (moved != 0)
        model_release(old);
    return moved;
}

static void fill(uintptr_t data, size_t size, uint32_t number)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)data)[i] = (uint8_t)(number + i);
}

static void require_filled(uintptr_t data, size_t size, uint32_t number)
{
    for (size_t i = 0; i < size; i++)
        REQUIRE(((const uint8_t *)data)[i] == (uint8_t)(number + i));
}

static void require_tile(struct range bytes, bool is_free)
{
    struct arena_tile tile;
    REQUIRE(arena_tile_at(&model.arena, bytes.start, &tile) && tile.free == is_free);
    REQUIRE(tile.bytes.start == bytes.start && tile.bytes.end == bytes.end);
}

/* The tiles are the model's, and the links lead through the free ones in order. */
static void require_same_layout(void)
{
    uintptr_t link = arena_first_free(&model.arena);
    for (size_t i = 0; i <= model.count; i++) {
        if (gap(i).start < gap(i).end) {
            require_tile(gap(i), true);
            REQUIRE(link == gap(i).start);
            link = arena_next_free(&model.arena, link, NULL);
        }
        if (i < model.count)
            require_tile((struct range){model.blocks[i].start, model.blocks[i].end}, false);
    }
    REQUIRE(link == 0);
}

static void release_both(struct model_block block)
{
    require_filled(block.data, block.size, block.number);
    REQUIRE(arena_free(&model.arena, (void *)block.data, (struct arena_call){0}) ==
            (ptrdiff_t)block.size);
    model_release(block);
}

static void model_step(void)
{
    static const size_t size_limits[] = {32, 128, 256, 2048};
    enum { FREE, RESIZE, ALIGNED, PLAIN, ACTIONS };
    size_t action = choose(ACTIONS);
    size_t size = choose(size_limits[choose(COUNT_OF(size_limits))]);
    struct model_block old = model.blocks[choose(max_size(model.count, 1))];
    struct arena_call call = {.number = model.clock + 1};
    bool have_old = model.count > 0 && old.held == 0;
    void *block = NULL;
    if (choose(STEPS_PER_POLICY) == 1)
        model.arena.settings.fit = (enum fit_policy)choose(FIT_WORST + 1);
    if (action == FREE && have_old) {
        release_both(old);
    } else if (action == RESIZE && have_old) {
        /* A slide frees before it allocates, so the model's number is looked up, not foreseen. */
        uintptr_t wanted = model_resize(old, size);
        for (size_t i = 0; i < model.count; i++)
            call.number = model.blocks[i].data == wanted ? model.blocks[i].number : call.number;
        block = arena_resize(&model.arena, (void *)old.data, size, call);
        REQUIRE((uintptr_t)block == wanted);
        require_filled(wanted != 0 ? wanted : old.data, min_size(old.size, size), old.number);
    } else {
        size_t alignment = (size_t)UNIT << (action == ALIGNED ? choose(5) : 0);
        block = arena_allocate(&model.arena, size, alignment, call);
        REQUIRE((uintptr_t)block == model_allocate(size, alignment));
    }
    if (block != NULL)
        fill((uintptr_t)block, size, call.number);
    require_same_layout();
}

/* `space` starts at any alignment, and ends where a sanitizer would see a step beyond it. */
static void *model_open(const uint8_t *choices, size_t count)
{
    memset(&model, 0, sizeof model);
    model.choices = choices;
    model.last_choice = choices + count;
    model.arena.settings.react = model_note;
    model.arena.settings.fit = (enum fit_policy)choose(FIT_WORST + 1);
    model.arena.settings.quarantine = choose(4) == 0 ? choose(MODEL_BYTES / 4) : 0;
    size_t size = MODEL_BYTES - choose(MODEL_BYTES / 2);
    void *memory = NULL;
    REQUIRE(posix_memalign(&memory, KIB, size) == 0);
    uintptr_t start = (uintptr_t)memory;
    REQUIRE(arena_open(&model.arena, (struct range){start + choose(UNIT), start + size}));
    return memory;
}

/* Frees what is left, which must leave one free block and no damage. */
static void model_close(void *memory)
{
    model.arena.settings.quarantine = 0;
    REQUIRE(arena_allocate(&model.arena, MODEL_BYTES, 0, (struct arena_call){0}) == NULL);
    model_drain(0);
    while (model.count > 0)
        release_both(model.blocks[model.count / 2]);
    require_tile(model.arena.space, true);
    REQUIRE(arena_check(&model.arena, NULL) == 0 && model.findings == 0);
    REQUIRE(model.arena.totals.live_bytes == 0 && model.arena.totals.busy_bytes == 0);
    arena_close(&model.arena);
    free(memory);
}

/* Takes steps until the choices run out. */
static void model_run(const uint8_t *choices, size_t count, void (*step)(void))
{
    void *memory = model_open(choices, count);
    while (model.choices < model.last_choice)
        step();
    model_close(memory);
}
