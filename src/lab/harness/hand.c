#include "lab/harness/hand.h"

#include "lab/harness/pattern.h"
#include "lab/harness/subject.h"
#include "lab/harness/system.h"

#include <stdlib.h>
#include <unistd.h>

/* How many bytes may be read to check all blocks: at first, and then for each call. */
#define FIRST_CREDIT (4 * MIB)
#define CREDIT_FOR_CALL (16 * KIB)

enum { COST_OF_BLOCK = 64, KEYS_FOR_HAND = 47 };

struct hand *hand_make(struct progress *progress, size_t most)
{
    static uint32_t hands;
    struct hand *hand =
        system_map(sizeof *hand + (most + 1) * (sizeof *hand->blocks + sizeof *hand->live));
    struct held *blocks = (struct held *)(hand + 1);
    *hand = (struct hand){.progress = progress,
                          .blocks = blocks,
                          .live = (uint32_t *)(blocks + most + 1),
                          .first_key = KEYS_FOR_HAND * hands++,
                          .credit = FIRST_CREDIT};
    return hand;
}

static void stop_if_any(struct hand *hand, enum mishap mishap, uint32_t number, struct range bytes)
{
    if (bytes.start == bytes.end)
        return;
    hand->progress->mishap = mishap;
    hand->progress->block = number;
    hand->progress->bytes = bytes;
    _exit(EXIT_FAILURE);
}

void hand_check_place(struct hand *hand, struct range bytes)
{
    if (!subject_owns(bytes))
        stop_if_any(hand, MISHAP_OUTSIDE, 0, bytes);
    for (size_t i = 0; i < hand->live_count; i++) {
        struct range other = hand->blocks[hand->live[i]].bytes;
        struct range both = {max_size(bytes.start, other.start), min_size(bytes.end, other.end)};
        if (both.start < both.end)
            stop_if_any(hand, MISHAP_OVERLAP, hand->live[i], both);
    }
}

void hand_check_zeros(struct hand *hand, struct range bytes)
{
    stop_if_any(hand, MISHAP_NOT_ZERO, 0, pattern_find_nonzero(bytes));
}

void hand_check_copy(struct hand *hand, uint32_t number, struct held old, struct range bytes)
{
    struct range moved = {bytes.start, bytes.start + range_length(old.bytes)};
    size_t kept = min_size(old.asked, range_length(bytes));
    stop_if_any(hand, MISHAP_NOT_COPIED, number,
                pattern_find_change(moved, kept, hand->first_key + number));
}

static size_t cost_of(const struct held *block)
{
    return COST_OF_BLOCK + pattern_cost(range_length(block->bytes));
}

void hand_keep(struct hand *hand, uint32_t number)
{
    struct held *block = &hand->blocks[number];
    pattern_fill(block->bytes, hand->first_key + number);
    hand->live[hand->live_count++] = number;
    block->place = (uint32_t)hand->live_count;
    hand->check_cost += cost_of(block);
}

void hand_drop(struct hand *hand, uint32_t number)
{
    struct held *block = &hand->blocks[number];
    if (block->place != 0) {
        uint32_t last = hand->live[--hand->live_count];
        hand->live[block->place - 1] = last;
        hand->blocks[last].place = block->place;
        hand->check_cost -= cost_of(block);
    }
    *block = (struct held){0};
}

void hand_check_block(struct hand *hand, uint32_t number)
{
    const struct held *block = &hand->blocks[number];
    if (block->place == 0)
        return;
    /* In case the allocator has unmapped it. */
    hand->progress->stage = STAGE_CHECK;
    hand->progress->block = number;
    stop_if_any(hand, MISHAP_CHANGED, number,
                pattern_find_change(block->bytes, SIZE_MAX, hand->first_key + number));
}

void hand_check_all(struct hand *hand)
{
    for (size_t i = 0; i < hand->live_count; i++) {
        hand_check_block(hand, hand->live[i]);
        hand->progress->beats++;
    }
}

void hand_check_often(struct hand *hand)
{
    hand->credit += CREDIT_FOR_CALL;
    if (hand->credit >= hand->check_cost) {
        hand->credit -= hand->check_cost;
        hand_check_all(hand);
    }
}
