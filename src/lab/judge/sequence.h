/* A list of calls, and the ways to write one down. */
#pragma once

#include "cli/complain.h"
#include "lab/judge/api.h"
#include "lab/shell/operation.h"

struct sequence {
    struct call *calls; /* from malloc */
    size_t count, capacity;
    uint32_t blocks; /* how many `a` and `k` there are */
    enum mode mode;
};

/* An `a` or a `k` gets the next block number, which is returned. */
uint32_t sequence_add(struct sequence *sequence, struct call call);
uint32_t sequence_add_allocate(struct sequence *sequence, size_t size);
void sequence_add_free(struct sequence *sequence, uint32_t block);

/* False for an operation that is no call. Block numbers are not checked. */
bool call_of_operation(const struct operation *operation, struct call *call);

/* A copy without the calls from `from` up to `to`, and without later ones on their blocks. */
struct sequence sequence_without(const struct sequence *sequence, size_t from, size_t to);

INLINE struct sequence sequence_prefix(const struct sequence *sequence, size_t count)
{
    return sequence_without(sequence, count, sequence->count);
}

bool sequence_equals(const struct sequence *a, const struct sequence *b);

void sequence_destroy(struct sequence *sequence);

/* Short enough to be returned whole, and so to be used in the middle of a printf. */
struct phrase {
    char text[256];
};

struct phrase phrase_of(const char *format, ...) PRINTF_LIKE(1, 2);

/* "a 24". */
struct phrase call_as_operation(const struct call *call);

/* "mem_alloc(24)", "mem_free(p1)". An index past the end gives the first init. */
struct phrase call_as_code(const struct sequence *sequence, size_t index, const struct api *api);
