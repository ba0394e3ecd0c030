/* Runs something in a child, and gathers what it printed and the findings that it logged. */
#pragma once

#include "tests/support/test.h"

#include <jansson.h>
#include <signal.h>
#include <string.h>

enum { ABORTED = 128 + SIGABRT, SEGFAULTED = 128 + SIGSEGV };

struct outcome {
    int status; /* as a shell gives it: 128 + the signal */
    const char *out, *err;
    json_t *findings; /* an array */
};

/* A command for sh, with HEAPGUARD_OPTIONS=json=... set and no input. `heapguard` is on its PATH,
 * $SOURCE is the project's root and $BUILT its build folder. */
struct outcome run(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, for a step that has to succeed. */
#define must_run(...) assert_succeeded(run(__VA_ARGS__))
struct outcome assert_succeeded(struct outcome outcome);

/* Calls a function in a child, with the same variable set: it should call options_load. */
struct outcome run_function(void (*function)(void));

/* A member of a finding by its path, as in "block.size" or "stacks.fault.0.line". The first
 * gives NULL for one that is absent; the others fail the test. */
json_t *member(const json_t *finding, const char *path);
long number_at(const json_t *finding, const char *path);
const char *string_at(const json_t *finding, const char *path);

/* Asserts that there is exactly one finding, of this kind, and returns it. */
json_t *only_finding(struct outcome outcome, const char *kind);

/* Status 0, no finding and nothing on stderr. */
void assert_silent(struct outcome outcome);

char *read_file(const char *path);
void write_file(const char *path, const char *text);
