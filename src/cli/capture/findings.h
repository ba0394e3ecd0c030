/* What the library wrote in a run: each JSON finding with its report, and the notes between. */
#pragma once

#include "cli/runner/runner.h"

#include <jansson.h>
#include <stdio.h>

struct log_entry {
    json_t *json; /* NULL for a note */
    char *text;   /* NULL for a finding that the run did not print */
};

/* It owns what is in it. */
struct findings {
    struct log_entry *each; /* in the order told */
    size_t count;
    bool damaged; /* a line of the JSON file was no finding */
};

struct findings findings_read(FILE *json, FILE *log);
void findings_release(struct findings findings);

void findings_insert(struct findings *findings, size_t index, struct log_entry entry);
void findings_remove(struct findings *findings, size_t index);

/* The first that is an error, or NULL. */
const json_t *findings_first_error(const struct findings *findings);
bool findings_have(const struct findings *findings, const char *kind);
bool findings_have_hang(const struct findings *findings); /* or a deadlock */

/* A finding of the command's own, for a run that ended badly and left none. */
json_t *finding_of_ending(const struct run *run, const char *kind, const char *message);

/* These take NULL for a finding with nothing in it. A missing string is "". */
const char *finding_string(const json_t *finding, const char *name);
bool finding_is(const json_t *finding, const char *kind);
bool finding_is_error(const json_t *finding);
json_t *finding_stack(const json_t *finding, const char *name);

/* To where the user's options send them: the `json` file if there is one; the log or stderr. */
void finding_forward(const json_t *finding);
void report_forward(const char *report);
