/* Runs one scenario of a program in tests/programs/scenarios, wrong or corrected. */
#pragma once

#include "tests/support/outcome.h"

struct scenario {
    const char *program; /* the file's name, less .c */
    const char *name;
    const char *options;  /* for heapguard run, or NULL */
    const char *compiler; /* a command with its flags; NULL for plain gcc */
    const char *before;   /* shell words to put first, or NULL */
};

/* Builds each program once for each compiler, and returns its path. */
const char *scenario_program(struct scenario scenario);

struct outcome run_wrong(struct scenario scenario);
struct outcome run_corrected(struct scenario scenario);

/* Asserts that a stack ("fault", "alloc", "free") leads with the scenario's line that has the
 * comment "<- fault", and so on. */
void assert_marked_line(const json_t *finding, struct scenario scenario, const char *stack);
