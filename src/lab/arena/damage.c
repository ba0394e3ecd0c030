#include "lab/arena/damage.h"

enum {
    MOST_GUARDS = 4,
    /* How far from a live block a stray write into unused memory is still put down to it. */
    STRAY_REACH = 4096,
};

/* Bytes that should repeat `word`, and what it is called if they don't. */
struct guard {
    enum damage damage;
    struct range bytes;
    uint64_t word;
};

static struct guard one_word(enum damage damage, uintptr_t at, uint64_t word)
{
    return (struct guard){damage, {at, at + sizeof word}, pattern_at(word, -at)};
}

/* From the highest address down, so that damage beside the program's bytes is named first. */
static size_t list_guards(const struct arena *arena, const struct segment *segment,
                          struct guard *guards)
{
    struct range bytes = segment_bytes(segment);
    if (segment->state == SEGMENT_LIVE) {
        struct chunk block = segment_chunk(segment);
        uint64_t key = secret_key(block.data);
        guards[0] =
            (struct guard){DAMAGE_REAR, {block.data + block.size, bytes.end}, canary_word(key)};
        guards[1] = (struct guard){DAMAGE_FRONT,
                                   {block.data - block.front, block.data},
                                   canary_word(canary_front_key(key))};
        guards[2] = one_word(DAMAGE_HEADER, bytes.start, header_word(block.size, false, key));
        return 3;
    }
    uint64_t poison = poison_word(POISON_FREED, segment->block.number);
    guards[0] = (struct guard){
        DAMAGE_POISON, {max_size(bytes.start, arena->untouched.end), bytes.end}, poison};
    guards[1] = (struct guard){
        DAMAGE_POISON, {bytes.start, min_size(bytes.end, arena->untouched.start)}, poison};
    struct descriptor descriptor;
    if (segment->state == SEGMENT_HELD) {
        descriptor = descriptor_of(bytes, NULL);
    } else if (segment->before == NULL || segment->before->state != SEGMENT_FREE) {
        const struct hole *hole = holes_at(arena, bytes.start);
        descriptor = descriptor_of(hole_bytes(hole), hole->after);
    } else {
        return 2;
    }
    guards[0].bytes.start = max_size(guards[0].bytes.start, bytes.start + ARENA_DESCRIPTOR);
    guards[1].bytes.start += ARENA_DESCRIPTOR;
    guards[2] = one_word(DAMAGE_LINK, bytes.start + HEADER_BYTES, descriptor.link);
    guards[3] = one_word(DAMAGE_HEADER, bytes.start, descriptor.header);
    return MOST_GUARDS;
}

/* Names the first damaged guard in `window`, and covers the changed bytes of them all. */
static struct verdict inspect(const struct arena *arena, const struct segment *segment,
                              struct range window)
{
    struct guard guards[MOST_GUARDS];
    struct verdict verdict = {.damage = DAMAGE_NONE};
    for (size_t i = 0, count = list_guards(arena, segment, guards); i < count; i++) {
        uintptr_t start = max_size(guards[i].bytes.start, window.start);
        uintptr_t end = min_size(guards[i].bytes.end, window.end);
        if (start >= end || pattern_holds(start, end - start, guards[i].word))
            continue;
        if (verdict.damage == DAMAGE_NONE) {
            verdict.damage = guards[i].damage;
            verdict.bytes.end = start + pattern_last_change(start, end - start, guards[i].word);
        }
        verdict.bytes.start = start + pattern_first_change(start, end - start, guards[i].word);
        /* The program's bytes come next, and what lies beyond them is another matter. */
        if (guards[i].damage == DAMAGE_REAR)
            break;
    }
    return verdict;
}

bool damage_absent(const struct arena *arena, const struct segment *segment, struct range window)
{
    return inspect(arena, segment, window).damage == DAMAGE_NONE;
}

/* Whether damage runs from the end of `segment` into the next. */
static bool runs_on(const struct arena *arena, const struct segment *segment)
{
    struct range seam = {segment->end - PATTERN_WORD, segment->end + PATTERN_WORD};
    return segment->after != NULL && !damage_absent(arena, segment, seam) &&
           !damage_absent(arena, segment->after, seam);
}

/* A write that crosses blocks began at the end that lies closer to the program's own bytes. */
static bool ran_backwards(const struct segment *first, const struct segment *last,
                          struct range changed)
{
    uintptr_t edge = first->block.address + (first->state == SEGMENT_LIVE ? first->block.size : 0);
    return last->state == SEGMENT_LIVE && changed.end <= last->block.address &&
           changed.start > edge + (last->block.address - changed.end);
}

static bool is_live_near(const struct segment *segment, uintptr_t address)
{
    return segment != NULL && segment->state == SEGMENT_LIVE &&
           range_holds((struct range){segment->node.key - STRAY_REACH, segment->end + STRAY_REACH},
                       address);
}

/* Damage to memory that no block has owned. */
static struct finding explain_stray(const struct segment *segment, struct verdict verdict)
{
    if (is_live_near(segment->before, verdict.bytes.start))
        return finding_of_damage((struct verdict){DAMAGE_REAR, verdict.bytes},
                                 segment->before->block, NULL);
    if (is_live_near(segment->after, verdict.bytes.start))
        return finding_of_damage((struct verdict){DAMAGE_FRONT, verdict.bytes},
                                 segment->after->block, NULL);
    struct finding finding = finding_of_damage(verdict, segment->block, NULL);
    finding.kind = KIND_WILD_ACCESS;
    return finding;
}

struct finding damage_explain(const struct arena *arena, const struct segment *segment,
                              struct range *spoiled)
{
    const struct segment *first = segment;
    const struct segment *last = segment;
    while (first->before != NULL && runs_on(arena, first->before))
        first = first->before;
    while (runs_on(arena, last))
        last = last->after;
    *spoiled = (struct range){segment_bytes(first).start, last->end};

    struct verdict verdict = inspect(arena, first, *spoiled);
    verdict.bytes.end = inspect(arena, last, *spoiled).bytes.end;
    if (first != last && ran_backwards(first, last, verdict.bytes))
        return finding_of_damage((struct verdict){DAMAGE_FRONT, verdict.bytes}, last->block, NULL);
    if (verdict.damage == DAMAGE_POISON && first->block.address == 0)
        return explain_stray(first, verdict);
    struct block_facts block = first->block;
    /* A split can put a descriptor where a freed block's bytes were, or after them. */
    if (verdict.bytes.start - block.address < block.size)
        verdict.damage = DAMAGE_POISON;
    else if (block.freed && verdict.damage != DAMAGE_POISON && verdict.bytes.start >= block.address)
        block = (struct block_facts){0};
    return finding_of_damage(verdict, block, NULL);
}

void damage_repair(const struct arena *arena, struct range spoiled)
{
    for (const struct segment *segment = segments_at(arena, spoiled.start);
         segment != NULL && segment_bytes(segment).start < spoiled.end; segment = segment->after) {
        struct guard guards[MOST_GUARDS];
        for (size_t i = 0, count = list_guards(arena, segment, guards); i < count; i++)
            pattern_fill(guards[i].bytes.start, range_length(guards[i].bytes), guards[i].word);
    }
}
