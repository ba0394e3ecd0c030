#include "lab/judge/search.h"

#include "lab/judge/drills.h"
#include "lab/judge/examine.h"
#include "lab/judge/shrink.h"

/* What the trials may cost. A correct allocator needs a fraction of it. */
#define DRILL_SECONDS 2.0
#define HANGING_SECONDS 3.0 /* more, if calls hang */
#define SHRINKING_SECONDS 0.5
#define SCRIPT_SHRINKING_SECONDS 2.0

/* A case of more calls than SHORT is kept only if the next few turn out no shorter. */
enum { SHORT = 5, MOST_ATTEMPTS = 3 };

/* So few that mem_show can follow each call of a script. */
enum { SHORT_SCRIPT = 200 };

static unsigned open_rules(const struct search *search)
{
    unsigned open = search->wanted;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if ((search->broken & RULE_BIT(rule)) &&
            (search->charges[rule].calls.count <= SHORT || search->attempts[rule] == MOST_ATTEMPTS))
            open &= ~RULE_BIT(rule);
    return open;
}

static void take_case(struct search *search, enum rule_id rule, const struct sequence *sequence,
                      struct fault fault)
{
    struct charge *charge = &search->charges[rule];
    struct sequence calls = sequence_prefix(sequence, fault.calls);
    shrink(search->exam, rule, &calls, &fault, search->shrinking_seconds);
    search->attempts[rule]++;
    if ((search->broken & RULE_BIT(rule)) && calls.count >= charge->calls.count) {
        sequence_release(&calls);
        return;
    }
    charge_release(charge);
    *charge = charge_make(search->exam, rule, calls, &fault);
    search->broken |= RULE_BIT(rule);
}

/* Returns the rules that it breaks. */
static unsigned try_once(struct search *search, const struct sequence *sequence)
{
    struct marks marks = examine(search->exam, sequence, open_rules(search));
    search->tested |= marks.tested;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if (marks.broken & RULE_BIT(rule))
            take_case(search, rule, sequence, marks.faults[rule]);
    return marks.broken;
}

/* An unset value stops a trial only until it has been reported, so that it hides nothing else. */
static bool try(const struct sequence *sequence, void *argument)
{
    struct search *search = argument;
    const struct bench *bench = &search->exam->bench;
    search->sequences++;
    if ((try_once(search, sequence) & RULE_BIT(RULE_SURVIVES)) &&
        charge_is_unset_read(&search->charges[RULE_SURVIVES])) {
        search->attempts[RULE_SURVIVES] = MOST_ATTEMPTS;
        bench_forgive_unset(&search->exam->bench, true);
        try_once(search, sequence);
    }
    return bench->seconds < search->deadline + (bench->has_hung ? HANGING_SECONDS : 0) &&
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
    bench_forgive_unset(&search->exam->bench, !(search->wanted & RULE_BIT(RULE_SURVIVES)));
    search->shrinking_seconds = shrinking_seconds;
    search->deadline = search->exam->bench.seconds + DRILL_SECONDS;
}

void search_drills(struct search *search, uint64_t seed)
{
    begin(search, SHRINKING_SECONDS);
    drills_visit(search->exam, seed, try, search);
    if (search->wanted & RULE_BIT(RULE_THREADS))
        drills_visit_threaded(search->exam, try_threaded, search);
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
    const struct allocator *allocator = &search->exam->allocator;
    struct sequence same = *script;
    begin(search, SCRIPT_SHRINKING_SECONDS);
    try(script, search);
    same.play = PLAY_MEASURED;
    if (allocator->measures)
        try(&same, search);
    same.play = PLAY_THREADED;
    if (search->wanted & RULE_BIT(RULE_THREADS))
        try(&same, search);
    if (allocator->shows && (search->wanted & RULE_BIT(RULE_MAP))) {
        struct sequence shown = with_maps(script);
        try(&shown, search);
        sequence_release(&shown);
    }
}
