/* One run of a program under the library, with its reports taken aside instead of printed. */
#pragma once

#include "cli/capture/findings.h"
#include "cli/program.h"

struct capture_plan {
    struct program program;
    struct job job; /* less its work */
    /* May be NULL. Called in the child, to change `options` or the environment for this run. */
    void (*adjust)(void *argument);
    void *argument;
    /* May be NULL. One of base/private_variables.h that is to name a new file. */
    const char *file_variable;
    bool takes_ubsan_reports; /* those of the user's own -fsanitize=undefined */
};

struct capture {
    struct run run;
    struct findings findings;
    FILE *file;          /* that file, to be read from its start */
    char *ubsan_reports; /* a line for each, or NULL */
};

/* Once, first. A run has no stderr to complain on, so this refuses what the library would. */
void capture_prepare(void);

struct capture capture_run(struct capture_plan plan);
void capture_release(struct capture capture);

/* A sentence from malloc on a run that did not exit. `seconds` is the limit as the user set it. */
char *capture_ending(const struct run *run, unsigned seconds);
