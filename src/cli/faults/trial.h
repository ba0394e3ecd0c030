/* One run of the program, out of sight and against the clock. */
#pragma once

#include "cli/program.h"

#include <stdio.h>

enum ending { ENDED_BY_EXIT, ENDED_BY_SIGNAL, ENDED_BY_TIMEOUT, ENDED_BY_INPUT_LIMIT };

struct trial {
    int pid;
    enum ending ending;
    int code;          /* the status or the signal */
    char *site;        /* where the allocation that failed was made; empty if none did */
    char *text, *json; /* its reports */
};

/* Once, first. Whatever ends the command from now on also ends the run and removes its files. */
void trials_prepare(void);

/* Fails the allocation with that number. With 0, fails none, and records the events. */
struct trial trial_run(struct program program, uint32_t fail, unsigned seconds);
void trial_release(struct trial trial);

/* The events of the run with no failure. */
FILE *trial_open_events(void);
