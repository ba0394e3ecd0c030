/* The pipes that the program made, and that some process was blocked on when its time was up. */
#pragma once

#include "protocol/stack_id.h"

#include <stdbool.h>
#include <stddef.h>

enum { PIPES_TOLD = 4, PIPE_HOLDERS_TOLD = 4, PROCESS_NAME_BYTES = 16 };

struct pipe_end {
    int process, descriptor;
    char name[PROCESS_NAME_BYTES]; /* the process's, which may be any bytes and ends in a NUL */
};

struct blocked_pipe {
    stack_id stack; /* that made it */
    bool is_full;   /* the blocked process writes, and else reads */
    struct pipe_end blocked;
    size_t holder_count;
    struct pipe_end holders[PIPE_HOLDERS_TOLD]; /* of the other end */
};

struct pipe_facts {
    size_t count;
    struct blocked_pipe each[PIPES_TOLD];
};
