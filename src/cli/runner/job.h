/* What the runner is asked to do. */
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
    struct text input;  /* its stdin; none by default */
    bool shares_stdin;  /* instead it reads the command's stdin, the same in every job */
    bool may_signal_us; /* a SIGTERM or the like that it sends its parent ends the command */
    unsigned seconds;   /* the time limit */
    bool execs;         /* at once, which lets it start faster */
    size_t more_output; /* bytes that stdout or stderr may have beyond JOB_OUTPUT_LIMIT */
};
