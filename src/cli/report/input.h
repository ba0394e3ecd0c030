/* Files of JSON findings and verdicts, read back. All their strings are escaped. */
#pragma once

#include "cli/report/record.h"
#include "cli/results/verdict_line.h"

struct test_result {
    char *name, *reason;
    char *details; /* the feedback, less the reports of its findings */
    bool passed;
    struct score score;
    size_t first_record, end_record; /* its findings */
};

/* A file, or one submission in the file of a class. */
struct input {
    char *name;
    struct finding_record *records;
    size_t count;
    struct test_result *tests; /* of `heapguard grade` or `heapguard judge` */
    size_t test_count, failed_tests;
    struct score score;
    bool damaged; /* some of it could not be read, and stderr has said so */
};

/* It starts as zero. */
struct inputs {
    struct input *list;
    size_t count;
    const char *notice; /* for the top of a page; may be NULL */
};

/* "-" is standard input. */
void inputs_add_file(struct inputs *inputs, const char *path);

/* Takes one object a line, and also what jq makes of such lines. */
void inputs_add_bytes(struct inputs *inputs, const char *name, const char *bytes, size_t size);
void inputs_add_lines(struct inputs *inputs, const char *name, const json_t *lines);
void inputs_free(struct inputs inputs);

/* Whether there is more to say than that it passed. */
bool test_has_news(const struct test_result *test);
