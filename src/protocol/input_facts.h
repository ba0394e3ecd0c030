/* A call that was to read input and stored nothing, where that may explain a finding. */
#pragma once

#include "base/compiler.h"
#include "protocol/stack_id.h"

enum input_cause {
    INPUT_FINE, /* there is no such call */
    INPUT_ENDED,
    INPUT_MISMATCH, /* it did not fit scanf's format */
    INPUT_ERROR,
};

struct input_facts {
    enum input_cause cause;
    stack_id stack;
    uint32_t repeats; /* failures in a row; 0 if the finding is about what it was to fill */
    int error;        /* as errno */
    bool of_string;   /* the input is sscanf's */
    bool stdin_ended, some_stream_ended; /* whatever the cause: getchar has no wrapper */
    char call[12];
    char wanted[16]; /* the piece of the format that failed, or "" */
    char met[16];    /* the blank or the word that came next, or "" */
};
