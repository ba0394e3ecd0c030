#include "runtime/shadow/bits.h"

#include "base/pages.h"
#include "base/thread.h"

void *_Atomic bits_root;

static void *mapped(void *_Atomic *link, size_t size)
{
    void *known = *link;
    void *fresh = known == NULL ? pages_map(size) : NULL;
    if (fresh != NULL && !atomic_compare_exchange_strong(link, &known, fresh))
        pages_unmap(fresh, size);
    return *link;
}

/* A signal handler may have interrupted a mapping. */
static struct bits_chunk *chunk_for(const uint8_t *mark)
{
    static THREAD_LOCAL bool is_mapping;
    struct bits_chunk *found = bits_chunk_of(mark);
    if (LIKELY(found != NULL) || is_mapping)
        return found;
    is_mapping = true;
    size_t chunk = shadow_owner(mark) / BITS_CHUNK;
    void *_Atomic *links = mapped(&bits_root, BITS_ROOT * sizeof *links);
    if (links != NULL)
        links = mapped(&links[chunk / BITS_BRANCH % BITS_ROOT], BITS_BRANCH * sizeof *links);
    if (links != NULL)
        found = mapped(&links[chunk % BITS_BRANCH], sizeof *found);
    is_mapping = false;
    return found;
}

void bits_set(uint8_t *mark, uint64_t bits)
{
    if (UNLIKELY(!bits_try_to_set(mark, bits)))
        bits_try_to_set(mark, chunk_for(mark) != NULL ? bits : UINT64_MAX);
}

void bits_set_range(struct range bytes)
{
    struct range part = marks_covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        for (; shadow_owner(mark) >= part.start && marks_start_unset_run(mark, part);
             mark += SHADOW_WORD)
            store_word((uintptr_t)mark, MARK_PLAIN);
        uint64_t bits = bits_of_bytes(bytes_in_word(mark, part));
        /* A signal handler that has interrupted heapguard cannot map memory. */
        if (!bits_try_to_set(mark, bits))
            bits_set(mark, this_thread.busy ? UINT64_MAX : bits);
    }
}

void bits_unset(uint8_t *mark, uint64_t bits, const uint64_t *copied)
{
    size_t room = mark_room(mark);
    if ((bits & bits_below(room)) == 0)
        return;
    bits |= bits_in_doubt(mark);
    uint8_t summary = mark_doubting(bytes_of_bits(bits));
    if (copied != NULL || bits_of_bytes(bytes_of_bits(bits)) != bits)
        summary = copied != NULL ? MARK_COPIED : MARK_SCATTERED;
    if (mark_has_bits(summary)) {
        struct bits_chunk *chunk = chunk_for(mark);
        if (chunk == NULL)
            return;
        chunk->unset[bits_index_of(mark)] = bits;
        if (copied != NULL)
            chunk->copied[bits_index_of(mark)] = *copied;
    }
    /* A variable that had an initialiser has yet to say where it ends. */
    if (room < SHADOW_WORD && mark_ending(mark[1]) > SHADOW_WORD)
        marks_end(shadow_owner(mark) + room);
    *mark = summary;
}

void bits_move(uintptr_t to, uintptr_t from, size_t size)
{
    struct range source = marks_covered((struct range){from, from + size});
    FOR_EACH_MARK_IN_DOUBT(mark, source)
    {
        uint8_t *target = shadow_of(shadow_owner(mark) - from + to);
        if (*mark == MARK_UNSET && shadow_owner(mark + 1) <= source.end)
            *target = MARK_UNSET;
        else if (!mark_forbids(*mark))
            bits_unset(target, bits_in_doubt(mark) & bits_of_bytes(bytes_in_word(mark, source)),
                       *mark == MARK_COPIED ? bits_copied_value(mark) : NULL);
    }
}
