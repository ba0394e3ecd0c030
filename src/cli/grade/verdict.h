/* Judges one run. */
#pragma once

#include "cli/grade/completeness.h"
#include "cli/grade/tests.h"

enum { REASON_BYTES = 512, FEEDBACK_BYTES = 32768 };

struct run_verdict {
    enum { VERDICT_PASSED, VERDICT_FAILED, VERDICT_UNCHECKED } mark;
    char reason[REASON_BYTES];     /* the first thing that was wrong */
    char feedback[FEEDBACK_BYTES]; /* all of them, for the student; or notes on a pass */
    size_t details; /* where the feedback goes on, if it starts with the reason alone */
};

/* May add a finding, for a bad end that the library could not report. */
void verdict_reach(struct run_verdict *verdict, const struct test *test, struct checked *checked,
                   const struct completeness *completeness);

/* For a program that cannot be run at all. */
void verdict_refuse(struct run_verdict *verdict, const char *why);
