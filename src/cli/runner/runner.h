/* Does one job in a child process: with given input, against the clock, within limits on output
 * and memory, and with no process left behind. It guards against mistakes, and is no sandbox.
 *
 * A signal that ends the command during a job, as Ctrl-C does, ends the job's processes first. */
#pragma once

#include "cli/runner/job.h"

#include <signal.h>

enum ending {
    ENDED_BY_EXIT,
    ENDED_BY_SIGNAL,
    /* With the rest, the runner ended it. */
    ENDED_BY_TIMEOUT,
    ENDED_BY_INPUT_LIMIT,
    ENDED_BY_OUTPUT_LIMIT,
    ENDED_BY_MEMORY_LIMIT,
    ENDED_BY_PROCESS_LIMIT,
    ENDED_BY_INTERRUPTION, /* seen only under runner_hold_signals */
};

struct run {
    int pid;
    enum ending ending;
    int code;             /* the status or the signal */
    bool interrupted;     /* a job in front got a signal that was meant to end the command */
    size_t orphans;       /* processes that went on after the first, and were ended */
    struct text out, err; /* from malloc, and never NULL */
    double seconds;
};

/* Before the command opens any file: fills those of descriptors 0 to 2 that are closed, so that
 * none of its own is taken for a standard one. */
void runner_prepare(void);

/* Gives up if no process can be started. */
struct run runner_run(struct job job);
void runner_release(struct run run);

/* For a caller with files to remove: between these two, a signal only ends the job. It ends the
 * command at the second. They nest. */
void runner_hold_signals(void);
void runner_release_signals(void);

/* Between those two: the signals that end the command. */
sigset_t runner_ending_signals(void);
