/* Has the harness make a sequence of calls, each time in a new child. */
#pragma once

#include "lab/judge/sequence.h"

#include <jansson.h>
#include <sys/types.h>

struct executor {
    const char *program;
    enum interface interface;
    size_t arena_bytes;
    double seconds; /* what all trials have cost, however busy the machine is */
    /* The rest is private. */
    struct shared_state *shared;
    int shared_file, socket;
    pid_t harness;
    unsigned hang_ticks;
    bool has_hung, forgives_unset;
};

/* What came of a sequence. `results` and `tiles` last until the next trial. */
struct trial {
    const struct sequence *sequence;
    size_t done; /* calls; unless it `finished`, the next is the one that went wrong */
    bool finished;
    enum stage stage;
    enum symptom symptom;
    uint32_t block;
    struct range bytes, space;
    int signal; /* 0 if it did not crash or abort */
    double nanoseconds;
    const struct call_result *results;
    const struct tile *tiles;
};

/* Given `program`, `interface` and `arena_bytes`, with the rest zero. */
void executor_open(struct executor *executor);
void executor_close(struct executor *executor);

/* Otherwise the use of a value that was never set ends a trial. */
void executor_forgive_unset(struct executor *executor, bool forgiven);

struct trial executor_run(struct executor *executor, const struct sequence *sequence);

/* A threaded sequence, in one thread only. */
struct trial executor_run_alone(struct executor *executor, const struct sequence *sequence);

/* Goes on from the sequence with requests of one size, to see whether they reach `freed`. */
struct drain executor_drain(struct executor *executor, const struct sequence *sequence,
                            struct range freed, size_t size);

/* Runs it again, for the library's finding on how it ends; or on what changes the byte at
 * `watched`, if that is not 0. NULL if there is none. Later trials have other addresses. */
json_t *executor_explain(struct executor *executor, const struct sequence *sequence,
                         uintptr_t watched);

/* How many calls came back with a result, counting one whose block then failed a check. */
INLINE size_t trial_returned(const struct trial *trial)
{
    return trial->done +
           (!trial->finished && trial->stage > STAGE_CALL && trial->done < trial->sequence->count);
}
