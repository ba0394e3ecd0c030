#include "lab/judge/layout.h"

#include "cli/complain.h"

#include <stdlib.h>

/* Any page has at least this alignment. */
enum { ORIGIN_ALIGNMENT = 4096 };

static int live_first_then_by_address(const void *a, const void *b)
{
    const struct piece *first = a;
    const struct piece *second = b;
    if ((first->died != 0) != (second->died != 0))
        return first->died != 0 ? 1 : -1;
    return (first->bytes.start > second->bytes.start) - (first->bytes.start < second->bytes.start);
}

/* Returns how many there are. */
static size_t gather_pieces(const struct trial *trial, size_t calls, struct piece *pieces)
{
    const struct sequence *sequence = trial->sequence;
    struct piece **current = allocated((sequence->blocks + 1) * sizeof *current);
    size_t first = calls;
    while (first > 0 && sequence->calls[first - 1].kind != CALL_INIT)
        first--;
    size_t count = 0;
    for (size_t i = first; i < calls; i++) {
        const struct call *call = &sequence->calls[i];
        const struct answer *answer = &trial->answers[i];
        if (call->block == 0 || !answer->made || (answer->pointer == 0 && call_bytes(call) > 0))
            continue;
        if (current[call->block] != NULL)
            current[call->block]->died = i + 1;
        current[call->block] = NULL;
        if (answer->pointer == 0)
            continue;
        size_t bytes = min_size(max_size(answer->bytes, 1), UINTPTR_MAX - answer->pointer);
        current[call->block] = &pieces[count++];
        *current[call->block] =
            (struct piece){{answer->pointer, answer->pointer + bytes}, call->block, .born = i + 1};
    }
    free(current);
    return count;
}

static void find_gaps(struct layout *layout, struct range space)
{
    layout->gaps = allocated((layout->live_count + 1) * sizeof *layout->gaps);
    const struct piece *dead = layout->dead;
    for (size_t i = 0; i <= layout->live_count; i++) {
        struct gap *gap = &layout->gaps[i];
        gap->bytes.start = i > 0 ? layout->live[i - 1].bytes.end : space.start;
        gap->bytes.end = i < layout->live_count ? layout->live[i].bytes.start : space.end;
        for (; dead < layout->dead + layout->dead_count && dead->bytes.start < gap->bytes.end;
             dead++) {
            if (dead->bytes.start < gap->bytes.start || dead->bytes.end > gap->bytes.end)
                continue;
            if (gap->dead_count++ == 0)
                gap->freed.start = dead->bytes.start;
            gap->freed.end = max_size(gap->freed.end, dead->bytes.end);
            if (gap->newest == NULL || dead->died > gap->newest->died)
                gap->newest = dead;
        }
    }
}

/* The player's space counts only if the blocks are really in it. */
static bool is_in_space(const struct trial *trial)
{
    for (size_t i = 0; i < trial_answered(trial); i++)
        if (trial->answers[i].bytes > 0)
            return trial->answers[i].pointer - trial->space.start + ORIGIN_ALIGNMENT <
                   range_length(trial->space) + 2 * ORIGIN_ALIGNMENT;
    return true;
}

struct layout layout_after(const struct trial *trial, size_t calls)
{
    struct piece *pieces = allocated((calls + 1) * sizeof *pieces);
    size_t count = gather_pieces(trial, calls, pieces);
    qsort(pieces, count, sizeof *pieces, live_first_then_by_address);
    struct layout layout = {.live = pieces};
    while (layout.live_count < count && pieces[layout.live_count].died == 0)
        layout.live_count++;
    layout.dead = pieces + layout.live_count;
    layout.dead_count = count - layout.live_count;
    find_gaps(&layout, is_in_space(trial) ? trial->space : (struct range){0, UINTPTR_MAX});
    return layout;
}

void layout_release(struct layout *layout)
{
    free(layout->live);
    free(layout->gaps);
}

const struct gap *layout_gap_at(const struct layout *layout, uintptr_t address)
{
    for (const struct gap *gap = layout->gaps; gap <= layout->gaps + layout->live_count; gap++)
        if (gap->bytes.start <= address && address < gap->bytes.end)
            return gap;
    return NULL;
}

const struct piece *layout_find(const struct layout *layout, uint32_t block)
{
    for (size_t i = 0; i < layout->live_count; i++)
        if (layout->live[i].block == block)
            return &layout->live[i];
    return NULL;
}

size_t layout_live_bytes(const struct layout *layout)
{
    size_t bytes = 0;
    for (size_t i = 0; i < layout->live_count; i++)
        bytes += range_length(layout->live[i].bytes);
    return bytes;
}

uintptr_t layout_origin(const struct trial *trial)
{
    if (is_in_space(trial))
        return trial->space.start;
    uintptr_t lowest = UINTPTR_MAX;
    for (size_t i = 0; i < trial_answered(trial); i++)
        if (trial->answers[i].pointer != 0)
            lowest = min_size(lowest, trial->answers[i].pointer);
    return align_down(lowest, ORIGIN_ALIGNMENT);
}
