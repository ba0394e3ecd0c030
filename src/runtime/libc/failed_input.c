#include "runtime/libc/failed_input.h"

#include "runtime/leaks/streams.h"
#include "runtime/libc/checks.h"
#include "runtime/report/report.h"
#include "runtime/trace/trace.h"

#include <errno.h>

enum {
    KEPT_TARGETS = 64,
    /* A loop's first failures are the ones that explain something. */
    KEPT_REPEATS = 16,
    /* A parser may fail all day, and finding a target's variable takes time. */
    MOST_LOOKUPS = 4096,
};

/* A target, and what tells its variable or block from a later one at the same address. */
struct unfilled {
    uintptr_t address, identity;
    struct input_facts facts;
};

atomic_bool input_has_failed;

/* Whoever finds it taken does nothing, and so less is said. */
static atomic_flag taken = ATOMIC_FLAG_INIT;
static struct unfilled unfilled[KEPT_TARGETS];
static size_t unfilled_count, lookups;
static struct input_facts latest; /* of a stream or a descriptor */
static uintptr_t latest_pc;

static void keep_text(char *to, size_t room, const char *text, size_t length)
{
    length = min_size(length, room - 1);
    for (size_t i = 0; i < length; i++)
        to[i] = text[i];
    to[length] = '\0';
}

static bool is_blank(char character)
{
    return (unsigned char)character <= ' ';
}

struct input_facts input_failure(const char *call, FILE *stream, bool ended)
{
    struct input_facts facts = {ended ? INPUT_ENDED : INPUT_MISMATCH, .error = errno,
                                .of_string = stream == NULL};
    keep_text(facts.call, sizeof facts.call, call, plain_strlen(call));
    if (stream == NULL || ftrylockfile(stream) != 0)
        return facts;
    /* scanf has put back the character that stopped it. */
    const char *next = stream->_IO_read_ptr;
    size_t left = min_size((size_t)(stream->_IO_read_end - next), sizeof facts.met), length = 1;
    while (length < left && !is_blank(next[0]) && !is_blank(next[length]))
        length++;
    if (left > 0 && !ended)
        keep_text(facts.met, sizeof facts.met, next, length);
    else if (feof_unlocked(stream))
        facts.cause = INPUT_ENDED;
    else if (ended)
        facts.cause = INPUT_ERROR;
    funlockfile(stream);
    return facts;
}

void input_wanted(struct input_facts *facts, const char *text, size_t length)
{
    for (; length > 0 && is_blank(*text); length--)
        text++;
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    if (length < sizeof facts->wanted)
        keep_text(facts->wanted, sizeof facts->wanted, text, length);
}

static uintptr_t identity_of(const struct block_facts *block, const struct variable_facts *variable)
{
    return variable->storage != STORAGE_NONE ? (uintptr_t)variable->name.bytes : block->number;
}

static struct unfilled *unfilled_at(uintptr_t address)
{
    for (size_t i = 0; i < unfilled_count; i++)
        if (unfilled[i].address == address)
            return &unfilled[i];
    return NULL;
}

static void look_at_stream(FILE *stream)
{
    latest.stdin_ended |= stream == stdin && feof_unlocked(stream);
    latest.some_stream_ended |= feof_unlocked(stream) != 0;
}

/* The call that left an unset value so; or else one that keeps failing. */
static struct input_facts recall(const struct finding *finding)
{
    if (finding->kind == KIND_UNINITIALIZED_READ) {
        const struct unfilled *target = unfilled_at(finding->access.address);
        if (target != NULL && target->identity == identity_of(&finding->block, &finding->variable))
            return target->facts;
    }
    latest.stdin_ended = latest.some_stream_ended = false;
    streams_each(look_at_stream);
    struct input_facts facts = latest;
    facts.cause = facts.repeats > 1 ? facts.cause : INPUT_FINE;
    return facts;
}

__attribute__((constructor)) static void offer_recall(void)
{
    report_recall_input = recall;
}

static void drop(uintptr_t address)
{
    struct unfilled *target = unfilled_at(address);
    if (target != NULL)
        *target = unfilled[--unfilled_count];
}

static void keep(const struct input_facts *facts, const struct caller *caller, uintptr_t address)
{
    struct object object;
    if (lookups++ >= MOST_LOOKUPS || !object_near((struct range){address, address + 1}, &object))
        return;
    struct unfilled *target =
        &unfilled[unfilled_count < KEPT_TARGETS ? unfilled_count++ : lookups % KEPT_TARGETS];
    *target = (struct unfilled){address, identity_of(&object.block, &object.variable), *facts};
    target->facts.stack = trace_capture(caller);
}

static void count_repeat(const struct input_facts *facts, const struct caller *caller)
{
    uint32_t repeats = latest_pc == caller->pc ? latest.repeats : 0;
    stack_id stack = repeats == 1 ? trace_capture(caller) : latest.stack;
    latest = *facts;
    latest.stack = stack;
    latest.repeats = repeats + (repeats < UINT32_MAX);
    latest_pc = caller->pc;
}

void input_note_failure(const struct input_facts *facts, const struct caller *caller,
                        const void *target, bool first)
{
    if (this_thread.busy || atomic_flag_test_and_set(&taken))
        return;
    thread_enter();
    atomic_store_explicit(&input_has_failed, true, memory_order_relaxed);
    if (first && !facts->of_string)
        count_repeat(facts, caller);
    if (shadow_active() && (facts->of_string || latest.repeats <= KEPT_REPEATS)) {
        drop((uintptr_t)target);
        keep(facts, caller, (uintptr_t)target);
    }
    thread_leave(false);
    atomic_flag_clear(&taken);
}

void input_forget(const struct caller *caller, const void *target)
{
    bool recovers = caller != NULL && latest_pc == caller->pc;
    if (!(recovers || unfilled_at((uintptr_t)target) != NULL) || atomic_flag_test_and_set(&taken))
        return;
    if (recovers)
        latest_pc = latest.repeats = 0;
    drop((uintptr_t)target);
    atomic_store_explicit(&input_has_failed, unfilled_count > 0 || latest_pc != 0,
                          memory_order_relaxed);
    atomic_flag_clear(&taken);
}

void input_note_nothing(const char *call, const struct caller *caller, FILE *stream,
                        const void *target, ptrdiff_t stored)
{
    struct input_facts facts = input_failure(call, stream, true);
    facts.of_string = false;
    if (stream == NULL && stored < 0)
        facts.cause = INPUT_ERROR;
    input_note_failure(&facts, caller, target, true);
}
