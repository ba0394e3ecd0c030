#include "tests/models/heap_model.h"

#include "base/options.h"
#include "guards/partial.h"
#include "runtime/heap/block.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/lookup.h"
#include "runtime/heap/totals.h"
#include "runtime/heap/walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition, __LINE__))

enum { SLOTS = 32, CALL_BYTES = 4, DAMAGE_BYTES = 4, FIRST_UNSAMPLED = 100000 };

static struct entry {
    unsigned char *data;
    size_t size;
    uint32_t number;
} model[SLOTS];

static uint32_t last_number = FIRST_UNSAMPLED;

static void fail(const char *condition, int line)
{
    fprintf(stderr, "heap model, line %d: %s\n", line, condition);
    abort();
}

static void require_all(const unsigned char *bytes, size_t count, unsigned char value)
{
    REQUIRE(count == 0 || (bytes[0] == value && memcmp(bytes, bytes + 1, count - 1) == 0));
}

static void require_known(const struct entry *entry)
{
    struct block_facts facts;
    REQUIRE(lookup_block((uintptr_t)entry->data + entry->size / 2, &facts));
    REQUIRE(facts.address == (uintptr_t)entry->data && facts.size == entry->size);
    REQUIRE(facts.number == entry->number && !facts.freed);
    require_all(entry->data, entry->size, (unsigned char)entry->number);
}

static void release(struct entry *entry)
{
    if (entry->data == NULL)
        return;
    require_known(entry);
    heap_free(entry->data, &(struct call){.name = "free"});
    *entry = (struct entry){0};
}

/* Mostly small, now and then past each threshold of the heap. */
static size_t decode_size(const uint8_t *call, const struct entry *entry)
{
    static const unsigned shifts[16] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 2, 4, 4, 7, 9, 13};
    bool grows_slowly = call[3] % 16 == 0;
    return grows_slowly ? entry->size + call[2] : (size_t)call[2] << shifts[call[3] % 16];
}

static void play_call(const uint8_t *call)
{
    struct entry *entry = &model[call[1] % SLOTS];
    unsigned verb = call[0] % 8;
    options.fence = call[3] / 16 == 0 ? FENCE_ALL : FENCE_OFF;
    struct request request = {decode_size(call, entry), .number = ++last_number,
                              .call.name = "malloc"};
    unsigned char *data = NULL;
    if (verb < 2 && entry->data != NULL) {
        data = heap_resize(entry->data, &request);
        REQUIRE(data != NULL);
        require_all(data, min_size(request.size, entry->size), (unsigned char)entry->number);
    } else if (verb < 6) {
        release(entry);
        request.zeroed = verb == 2;
        request.alignment = verb == 3 ? (size_t)1 << call[0] / 16 : 0;
        data = heap_allocate(&request);
        REQUIRE(data != NULL);
        require_all(data, request.zeroed ? request.size : 0, 0);
        REQUIRE(request.zeroed || memchr(data, 0, min_size(request.size, KIB)) == NULL);
    } else {
        release(entry);
        if (call[0] == UINT8_MAX)
            heap_trim(true);
        return;
    }
    REQUIRE((uintptr_t)data % max_size(request.alignment, BLOCK_ALIGNMENT) == 0);
    *entry = (struct entry){memset(data, (unsigned char)request.number, request.size), request.size,
                            request.number};
}

static void play(const uint8_t *bytes, size_t count)
{
    secret_choose();
    options.quarantine = count > 0 ? (size_t)bytes[0] * 256 : 0;
    for (size_t at = 0; at + CALL_BYTES <= count; at += CALL_BYTES)
        play_call(bytes + at);
    size_t live_bytes = 0;
    for (size_t i = 0; i < SLOTS; i++)
        live_bytes += model[i].size;
    REQUIRE((size_t)totals_read().bytes == live_bytes);
}

static void release_all(void)
{
    for (size_t i = 0; i < SLOTS; i++)
        release(&model[i]);
    struct finding finding;
    REQUIRE(!walk_find_damage(NULL, &finding));
    heap_trim(true);
}

void heap_model_play(const uint8_t *bytes, size_t count)
{
    play(bytes, count);
    release_all();
}

struct guard {
    enum kind kind;
    uintptr_t start;
    size_t length;
};

static struct guard choose_guard(struct chunk block, bool freed, unsigned choice)
{
    const struct guard guards[2][3] = {
        {{KIND_CORRUPTED_HEADER, chunk_header(block), HEADER_BYTES},
         {KIND_HEAP_UNDERFLOW, block.data - block.front, block.front},
         {KIND_HEAP_OVERFLOW, block.data + block.size, block.rear}},
        {{KIND_CORRUPTED_HEADER, chunk_header(block), HEADER_BYTES},
         {KIND_CORRUPTED_FREE_LIST, chunk_link(block.data), LINK_BYTES},
         {KIND_USE_AFTER_FREE, block.data, block.size + block.rear}},
    };
    return guards[freed][choice % 3];
}

static void damage(struct entry *entry, const uint8_t *choices)
{
    struct entry victim = *entry;
    struct block block = block_at((uintptr_t)victim.data);
    struct chunk chunk = block_chunk(block);
    bool freed = choices[0] / 128 == 1 && block.span->kind == SPAN_SLAB;
    if (freed)
        release(entry);
    struct guard guard = choose_guard(chunk, freed, choices[1]);
    if (block_flags(block) & FLAG_PARTIAL)
        guard.length = min_size(guard.length, PART_BYTES);
    if (guard.length == 0 || span_at(chunk.data) == NULL)
        return;
    unsigned char *byte = (unsigned char *)guard.start + (size_t)choices[2] * 257 % guard.length;
    unsigned char flipped = choices[3] != 0 ? choices[3] : 1;
    *byte ^= flipped;

    struct finding finding;
    REQUIRE(walk_find_damage(NULL, &finding));
    REQUIRE(finding.kind == guard.kind && finding.block.number == victim.number);
    REQUIRE(finding.block.size == victim.size && finding.block.freed == freed);
    REQUIRE((uintptr_t)byte - finding.access.address < finding.access.size);

    /* Mended, so that a long run does not fill memory with blocks that are set aside. */
    *byte ^= flipped;
    block_record(block)->flags &= (uint8_t)~FLAG_SET_ASIDE;
}

void heap_model_damage(const uint8_t *bytes, size_t count)
{
    if (count < DAMAGE_BYTES)
        return;
    play(bytes + DAMAGE_BYTES, count - DAMAGE_BYTES);
    for (size_t i = 0; i < SLOTS; i++) {
        struct entry *entry = &model[(bytes[0] + i) % SLOTS];
        if (entry->data != NULL) {
            damage(entry, bytes);
            break;
        }
    }
    release_all();
}
