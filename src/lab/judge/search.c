#include "lab/judge/search.h"

#include "lab/judge/checks.h"
#include "lab/judge/rule.h"
#include "lab/judge/workloads.h"

/* What the trials may cost. A correct allocator needs a fraction of it. */
#define WORKLOAD_SECONDS 2.0
#define HANGING_SECONDS 3.0 /* more, if calls hang */
#define SHRINKING_SECONDS 0.5
#define SCRIPT_SHRINKING_SECONDS 2.0

/* A case of more calls than SHORT is kept only if the next few turn out no shorter. */
enum { SHORT = 5, MOST_ATTEMPTS = 3 };

/* So few that mem_show can follow each call of a script. */
enum { SHORT_SCRIPT = 200 };

enum { FEW_CALLS = 24 };

struct shrinker {
    struct judge *judge;
    enum rule_id rule;
    struct sequence *best;
    struct failure *failure;
    double deadline;
};

static bool has_time(const struct shrinker *shrinker)
{
    return shrinker->judge->executor.seconds < shrinker->deadline;
}

static void adopt(struct shrinker *shrinker, const struct sequence *sequence)
{
    struct sequence needed = sequence_prefix(sequence, shrinker->failure->calls);
    sequence_destroy(shrinker->best);
    *shrinker->best = needed;
}

/* Keeps the candidate if it breaks the rule too, and uses it up. */
static bool try_candidate(struct shrinker *shrinker, struct sequence candidate)
{
    bool breaks = false;
    if (candidate.count > 0 && has_time(shrinker)) {
        struct assessment assessment =
            examine(shrinker->judge, &candidate, RULE_BIT(shrinker->rule));
        breaks = assessment.broken != 0;
        if (breaks) {
            *shrinker->failure = assessment.failures[shrinker->rule];
            adopt(shrinker, &candidate);
        }
    }
    sequence_destroy(&candidate);
    return breaks;
}

static bool drop_runs(struct shrinker *shrinker, size_t length)
{
    bool dropped = false;
    for (size_t at = 0; at < shrinker->best->count && has_time(shrinker);)
        if (try_candidate(shrinker, sequence_without(shrinker->best, at, at + length)))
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
    return try_candidate(shrinker, candidate);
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
        joined |= try_candidate(shrinker, candidate);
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

/* Replaces both with a smaller case that breaks the same rule, as far as `seconds` allow. */
static void shrink(struct judge *judge, enum rule_id rule, struct sequence *sequence,
                   struct failure *failure, double seconds)
{
    struct shrinker shrinker = {judge, rule, sequence, failure, judge->executor.seconds + seconds};
    adopt(&shrinker, sequence);
    /* The failure's addresses may be those of an earlier harness. */
    try_candidate(&shrinker, sequence_prefix(sequence, sequence->count));
    drop_calls(&shrinker);
    /* The sizes of a policy's holes are chosen to leave no doubt. */
    if (rule == RULE_POLICY || rule == RULE_THREADS)
        return;
    while (join_requests(&shrinker))
        drop_calls(&shrinker);
    if (sequence->count <= FEW_CALLS && simplify_requests(&shrinker))
        drop_calls(&shrinker);
}

static unsigned open_rules(const struct search *search)
{
    unsigned open = search->wanted;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if ((search->broken & RULE_BIT(rule)) && (search->violations[rule].calls.count <= SHORT ||
                                                  search->attempts[rule] == MOST_ATTEMPTS))
            open &= ~RULE_BIT(rule);
    return open;
}

static void take_case(struct search *search, enum rule_id rule, const struct sequence *sequence,
                      struct failure failure)
{
    struct violation *violation = &search->violations[rule];
    struct sequence calls = sequence_prefix(sequence, failure.calls);
    shrink(search->judge, rule, &calls, &failure, search->shrinking_seconds);
    search->attempts[rule]++;
    if ((search->broken & RULE_BIT(rule)) && calls.count >= violation->calls.count) {
        sequence_destroy(&calls);
        return;
    }
    violation_destroy(violation);
    *violation = violation_make(search->judge, rule, calls, &failure);
    search->broken |= RULE_BIT(rule);
}

/* Returns the rules that it breaks. */
static unsigned try_once(struct search *search, const struct sequence *sequence)
{
    struct assessment assessment = examine(search->judge, sequence, open_rules(search));
    search->tested |= assessment.tested;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if (assessment.broken & RULE_BIT(rule))
            take_case(search, rule, sequence, assessment.failures[rule]);
    return assessment.broken;
}

/* An unset value stops a trial only until it has been reported, so that it hides nothing else. */
static bool try(const struct sequence *sequence, void *argument)
{
    struct search *search = argument;
    const struct executor *executor = &search->judge->executor;
    search->sequences++;
    if ((try_once(search, sequence) & RULE_BIT(RULE_SURVIVES)) &&
        violation_is_unset_read(&search->violations[RULE_SURVIVES])) {
        search->attempts[RULE_SURVIVES] = MOST_ATTEMPTS;
        executor_forgive_unset(&search->judge->executor, true);
        try_once(search, sequence);
    }
    return executor->seconds < search->deadline + (executor->has_hung ? HANGING_SECONDS : 0) &&
           (open_rules(search) & ~RULE_BIT(RULE_THREADS)) != 0;
}

static bool try_threaded(const struct sequence *sequence, void *argument)
{
    const struct search *search = argument;
    try(sequence, argument);
    return !(search->broken & RULE_BIT(RULE_THREADS));
}

static void begin(struct search *search, double shrinking_seconds)
{
    executor_forgive_unset(&search->judge->executor, !(search->wanted & RULE_BIT(RULE_SURVIVES)));
    search->shrinking_seconds = shrinking_seconds;
    search->deadline = search->judge->executor.seconds + WORKLOAD_SECONDS;
}

void search_workloads(struct search *search)
{
    begin(search, SHRINKING_SECONDS);
    workloads_visit(search->judge, try, search);
    if (search->wanted & RULE_BIT(RULE_THREADS))
        workloads_visit_threaded(search->judge, try_threaded, search);
}

/* The script with a mem_show at its end, or after every call. */
static struct sequence with_maps(const struct sequence *script)
{
    struct sequence shown = {0};
    for (size_t i = 0; i < script->count; i++) {
        sequence_add(&shown, script->calls[i]);
        if (script->count <= SHORT_SCRIPT || i + 1 == script->count)
            sequence_add(&shown, (struct call){.kind = CALL_SHOW});
    }
    return shown;
}

/* As it stands first, so that a mistake in a function that it does not call hides nothing. */
void search_script(struct search *search, const struct sequence *script)
{
    const struct api *api = &search->judge->api;
    struct sequence same = *script;
    begin(search, SCRIPT_SHRINKING_SECONDS);
    try(script, search);
    same.mode = MODE_MEASURED;
    if (api->measures)
        try(&same, search);
    same.mode = MODE_THREADED;
    if (search->wanted & RULE_BIT(RULE_THREADS))
        try(&same, search);
    if (api->shows && (search->wanted & RULE_BIT(RULE_MAP))) {
        struct sequence shown = with_maps(script);
        try(&shown, search);
        sequence_destroy(&shown);
    }
}
