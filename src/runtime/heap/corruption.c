#include "runtime/heap/corruption.h"

/* A loop that sets one member of each element leaves gaps of this order in a canary. */
enum { STRIDE = 8 };

static struct block neighbour(struct block block, ptrdiff_t step)
{
    size_t slot = block.slot + (size_t)step;
    bool exists = block.span->kind == SPAN_SLAB && slot < block.span->slot_count;
    return exists ? (struct block){block.span, slot} : (struct block){0};
}

static bool is_damaged(struct block block)
{
    return block.span != NULL && !block_intact(block);
}

static bool prefix_is_damaged(struct block block)
{
    /* A block that starts against a fence has no prefix. */
    if (!is_damaged(block) || block_chunk(block).front == 0)
        return false;
    struct chunk chunk = block_chunk(block);
    uint64_t key = secret_key(chunk.data);
    uintptr_t next = 0;
    bool freed = block_is_freed(block);
    return !header_intact(chunk_header(chunk), chunk.size, freed, key) ||
           !(freed ? link_read(chunk_link(chunk.data), key, &next)
                   : canary_intact(chunk.data - chunk.front, chunk.front, canary_front_key(key)));
}

/* Whether writing went on from this block's own bytes to beyond them. */
static bool overflowed(struct block block)
{
    if (!is_damaged(block))
        return false;
    struct verdict verdict = block_inspect(block);
    uintptr_t end = block_bytes(block).end;
    if (verdict.damage == DAMAGE_POISON)
        return verdict.bytes.start < end + STRIDE && verdict.bytes.end > end;
    struct block next = neighbour(block, 1);
    bool stops_in_header = is_damaged(next) && block_inspect(next).damage == DAMAGE_HEADER;
    return verdict.damage == DAMAGE_REAR && (verdict.bytes.start < end + STRIDE || stops_in_header);
}

/* Whether the damage behind this block is only the far end of the next one's underflow. */
static bool is_hit_by_underflow(struct block block)
{
    struct block next = neighbour(block, 1);
    return block_inspect(block).damage == DAMAGE_REAR && is_damaged(next) &&
           block_inspect(next).damage == DAMAGE_FRONT && !overflowed(block);
}

struct finding corruption_diagnose(struct block damaged, const char *call)
{
    struct block culprit = damaged;
    while (prefix_is_damaged(culprit) && overflowed(neighbour(culprit, -1)))
        culprit.slot--;
    if (is_hit_by_underflow(culprit))
        culprit.slot++;
    struct verdict verdict = block_inspect(culprit);
    struct finding finding = finding_of_damage(verdict, block_facts(culprit), call);

    struct block before = neighbour(culprit, -1);
    if (before.span != NULL && is_hit_by_underflow(before))
        block_set_flag(before, FLAG_SET_ASIDE);
    for (bool more = true; more; culprit.slot++) {
        more = prefix_is_damaged(neighbour(culprit, 1)) && overflowed(culprit);
        block_set_flag(culprit, FLAG_SET_ASIDE);
    }
    return finding;
}
