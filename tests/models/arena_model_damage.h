/* Steps for model_run that damage the arena's guards and know what must come of it. */
#pragma once

#include "tests/models/arena_model.h"

#define ANY_STRAY                                                                                  \
    (1U << KIND_USE_AFTER_FREE | 1U << KIND_HEAP_OVERFLOW | 1U << KIND_HEAP_UNDERFLOW |            \
     1U << KIND_WILD_ACCESS)

struct expectation {
    unsigned kinds;  /* a bit for each that would be right; 0 for the program's own bytes */
    uint32_t number; /* of the block to blame, or 0 if the model cannot tell */
};

static struct expectation expect_in_free(uintptr_t start, uintptr_t address)
{
    uint32_t owner = model.last_owner[address - model.arena.space.start];
    if (owner != 0)
        return (struct expectation){1U << KIND_USE_AFTER_FREE, owner};
    if (address - start < HEADER_BYTES)
        return (struct expectation){1U << KIND_CORRUPTED_HEADER, 0};
    return (struct expectation){
        address - start < FRONT ? 1U << KIND_CORRUPTED_FREE_LIST : ANY_STRAY, 0};
}

static struct expectation expect_at(uintptr_t address)
{
    size_t i = 0;
    while (i < model.count && model.blocks[i].end <= address)
        i++;
    if (address < gap(i).end)
        return expect_in_free(gap(i).start, address);
    const struct model_block *block = &model.blocks[i];
    if (block->held != 0)
        return expect_in_free(block->start, address);
    if (address - block->data < block->size)
        return (struct expectation){0, 0};
    enum kind before =
        address - block->start < HEADER_BYTES ? KIND_CORRUPTED_HEADER : KIND_HEAP_UNDERFLOW;
    return (struct expectation){1U << (address < block->data ? before : KIND_HEAP_OVERFLOW),
                                block->number};
}

/* Anywhere, or close to a seam between blocks, where the headers and links are. */
static uintptr_t choose_address(void)
{
    struct range space = model.arena.space;
    struct range near = gap(choose(model.count + 1));
    size_t way = choose(3);
    uintptr_t address = (way == 0 ? near.start : near.end) - SMALLEST + choose(2 * SMALLEST);
    return way < 2 && range_holds(space, address) ? address
                                                  : space.start + choose(range_length(space));
}

/* Whatever call comes next may find the byte, but must neither miss it for good nor hide it. */
static void damage_one_byte(void)
{
    uintptr_t address = choose_address();
    struct expectation expected = expect_at(address);
    if (expected.kinds == 0)
        return;
    *(uint8_t *)address ^= (uint8_t)(1 + choose(UINT8_MAX));
    model_step();
    arena_check(&model.arena, NULL);
    REQUIRE(model.findings == 1 && (expected.kinds >> model.finding.kind & 1));
    REQUIRE(model.finding.access.address == address && model.finding.access.size == 1);
    REQUIRE(expected.number == 0 || model.finding.block.number == expected.number);
}

/* Changes every guard byte in a stretch that may cross many blocks. */
static void damage_a_stretch(void)
{
    uintptr_t start = choose_address();
    uintptr_t end = min_size(start + choose(MODEL_BYTES / UNIT), model.arena.space.end);
    bool changed = false;
    for (uintptr_t at = start; at < end; at++) {
        if (expect_at(at).kinds != 0) {
            *(uint8_t *)at ^= UINT8_MAX;
            changed = true;
        }
    }
    model_step();
    arena_check(&model.arena, NULL);
    REQUIRE((model.findings > 0) == changed);
}

static void model_step_with_damage(void)
{
    static void (*const steps[])(void) = {model_step, model_step, damage_one_byte, damage_one_byte,
                                          damage_a_stretch};
    steps[choose(COUNT_OF(steps))]();
    model.findings = 0;
    REQUIRE(arena_check(&model.arena, NULL) == 0);
}
