/* A file of JSON findings. */
#pragma once

#include "cli/report/record.h"

struct input {
    char *name; /* escaped */
    struct record *records;
    size_t count;
    size_t tests, failed_tests; /* of `heapguard grade` or `heapguard judge` */
    bool damaged;               /* some of it could not be read, and stderr has said so */
};

struct inputs {
    struct input *list;
    size_t count;
};

/* "-" is standard input. */
struct input input_read(const char *path);

/* Takes one finding a line, and also what jq makes of such lines. */
struct input input_parse(const char *name, const char *bytes, size_t size);
void input_free(struct input *input);
