/* Does one job in a child process: with given input, against the clock, within limits on output
 * and memory, and with no process left behind. It guards against mistakes, and is no sandbox.
 *
 * A signal that ends the command during a job, as Ctrl-C does, ends the job's processes first. */
#pragma once

#include "base/text.h"

enum job_place {
    /* In a session of its own, with its stdout and stderr kept for the caller. */
    JOB_CAPTURED,
    /* The same, with its output thrown away. */
    JOB_HIDDEN,
    /* As if the user had started it: it has the terminal, the output and the signals, there are no
     * limits, and the processes that it leaves may stay. */
    JOB_IN_FRONT,
};

#define JOB_OUTPUT_LIMIT (16 * MIB)
#define JOB_MEMORY_LIMIT (2 * GIB)
enum { JOB_PROCESS_LIMIT = 1000 };

struct job {
    /* Called in the child, which may exec. If it returns, the child flushes and _exits with 0. */
    void (*work)(void *argument);
    void *argument;
    enum job_place place;
    struct text input;     /* its stdin; none by default */
    bool shares_stdin;     /* instead it reads the command's stdin, the same in every job */
    bool may_signal_us;    /* a SIGTERM or the like that it sends its parent ends the command */
    unsigned milliseconds; /* the time limit */
    size_t more_output;    /* bytes that stdout or stderr may have beyond JOB_OUTPUT_LIMIT */
};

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
    size_t strays;        /* processes that outlived the first by a second, and were ended */
    struct text out, err; /* from malloc, and never NULL */
    double seconds;
};

/* Gives up if no process can be started. */
struct run runner_run(struct job job);
void runner_release(struct run run);

/* For a caller with files to remove: between these two, a signal only ends the job. It ends the
 * command at the second. They nest. */
void runner_hold_signals(void);
void runner_release_signals(void);
