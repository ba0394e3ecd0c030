/* One run of the program, out of sight and against the clock. */
#pragma once

#include "cli/capture/capture.h"

struct fault_trial {
    struct capture capture; /* with no failure, its file holds the events */
    char site[KIB];         /* where the allocation that failed was made; empty if none did */
    bool for_libc;          /* the C library wanted that block for itself */
    bool in_library;        /* another of the system's libraries asked for it */
    bool library_failed;    /* and went wrong inside; that is not among the findings */
};

/* Fails the allocation with that number, or with 0 none. An assert or abort is not among the
 * findings: it is one way to handle a failure. */
struct fault_trial trial_run(struct program program, uint32_t fail, unsigned seconds);

enum { SITES_LIMIT = 10000 };

/* The allocations to fail: the first from each distinct stack. */
struct sites {
    uint32_t numbers[SITES_LIMIT];
    size_t count, left_out;
    bool replaced; /* the program became another by exec, whose allocations are not listed */
};

/* `events` holds those of base/private_variables.h. */
void sites_read(struct sites *sites, FILE *events);
