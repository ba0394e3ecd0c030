#include "lab/judge/shrink.h"

#include "lab/judge/examine.h"

enum { FEW_CALLS = 24 };

struct shrinker {
    struct exam *exam;
    enum rule_id rule;
    struct sequence *best;
    struct fault *fault;
    double deadline;
};

static bool has_time(const struct shrinker *shrinker)
{
    return shrinker->exam->bench.seconds < shrinker->deadline;
}

static void adopt(struct shrinker *shrinker, const struct sequence *sequence)
{
    struct sequence needed = sequence_prefix(sequence, shrinker->fault->calls);
    sequence_release(shrinker->best);
    *shrinker->best = needed;
}

/* Keeps the candidate if it breaks the rule too, and uses it up. */
static bool try(struct shrinker *shrinker, struct sequence candidate)
{
    bool breaks = false;
    if (candidate.count > 0 && has_time(shrinker)) {
        struct marks marks = examine(shrinker->exam, &candidate, RULE_BIT(shrinker->rule));
        breaks = marks.broken != 0;
        if (breaks) {
            *shrinker->fault = marks.faults[shrinker->rule];
            adopt(shrinker, &candidate);
        }
    }
    sequence_release(&candidate);
    return breaks;
}

static bool drop_runs(struct shrinker *shrinker, size_t length)
{
    bool dropped = false;
    for (size_t at = 0; at < shrinker->best->count && has_time(shrinker);)
        if (try(shrinker, sequence_without(shrinker->best, at, at + length)))
            dropped = true;
        else
            at += length;
    return dropped;
}

static void drop_calls(struct shrinker *shrinker)
{
    for (size_t length = shrinker->best->count / 2; length > 1; length /= 2)
        drop_runs(shrinker, length);
    while (drop_runs(shrinker, 1))
        ;
}

static bool try_call(struct shrinker *shrinker, size_t index, struct call call)
{
    struct sequence candidate = sequence_prefix(shrinker->best, shrinker->best->count);
    candidate.calls[index] = call;
    return try(shrinker, candidate);
}

/* Two neighbours that only take up room can be one. */
static bool join_requests(struct shrinker *shrinker)
{
    bool joined = false;
    for (size_t i = 1; i < shrinker->best->count && has_time(shrinker); i++) {
        const struct call *pair = &shrinker->best->calls[i - 1];
        if (pair[0].kind != CALL_ALLOCATE || pair[1].kind != CALL_ALLOCATE ||
            max_size(pair[0].size, pair[1].size) >= HUGE_REQUEST)
            continue;
        struct sequence candidate = sequence_without(shrinker->best, i - 1, i);
        candidate.calls[i - 1].size += pair[0].size;
        joined |= try(shrinker, candidate);
    }
    return joined;
}

static bool simplify_requests(struct shrinker *shrinker)
{
    static const size_t plain_sizes[] = {24, 100, 1000};
    bool simplified = false;
    for (size_t i = 0; i < shrinker->best->count; i++) {
        struct call call = shrinker->best->calls[i];
        size_t bytes = call_bytes(&call);
        if (call.kind == CALL_ZEROED &&
            try_call(shrinker, i, (struct call){CALL_ALLOCATE, call.block, bytes, 1}))
            call.kind = CALL_ALLOCATE;
        for (size_t each = 0;
             each < COUNT_OF(plain_sizes) && plain_sizes[each] < bytes && i < shrinker->best->count;
             each++)
            if (try_call(shrinker, i, (struct call){call.kind, call.block, plain_sizes[each], 1})) {
                simplified = true;
                break;
            }
    }
    return simplified;
}

void shrink(struct exam *exam, enum rule_id rule, struct sequence *sequence, struct fault *fault,
            double seconds)
{
    struct shrinker shrinker = {exam, rule, sequence, fault, exam->bench.seconds + seconds};
    adopt(&shrinker, sequence);
    /* The fault's addresses may be those of an earlier player. */
    try(&shrinker, sequence_prefix(sequence, sequence->count));
    drop_calls(&shrinker);
    /* The sizes of a policy's holes are chosen to leave no doubt. */
    if (rule == RULE_POLICY || rule == RULE_THREADS)
        return;
    while (join_requests(&shrinker))
        drop_calls(&shrinker);
    if (sequence->count <= FEW_CALLS && simplify_requests(&shrinker))
        drop_calls(&shrinker);
}
