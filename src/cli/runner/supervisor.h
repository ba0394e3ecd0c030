/* The process between the command and a job. It takes the signals that a job sends to its parent,
 * adopts the job's orphans, and ends them all if the command is killed. */
#pragma once

#include "cli/runner/job.h"

#include <signal.h>

struct supervisor_plan {
    struct job job;
    pid_t command;
    int streams[3];  /* the job's stdin, stdout and stderr; -1 leaves the command's */
    int status_pipe; /* gets two ints: the job's pid or -errno, then its status as wait gives it */
    sigset_t mask;   /* the job's */
    sigset_t ending; /* the signals that end the command */
};

/* In a new child. Exits with 0 when the last process of the job has ended. */
_Noreturn void supervisor_become(const struct supervisor_plan *plan);
