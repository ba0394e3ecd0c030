/* The calls to replay, from a shell script or from a real program. */
#pragma once

#include "base/compiler.h"
#include "base/private_variables.h"

struct call_history {
    struct event *events; /* from malloc; as lab/arena/journal.h describes them */
    size_t count, capacity;
    size_t arena_bytes; /* of a program that had an arena; or 0 */
};

/* Each gives up, with the cause, on what it cannot read or run. */
struct call_history history_of_script(const char *path);
struct call_history history_of_program(char **words);
