/* How the heapguard command talks to the library in a program that it starts. Not an interface. */
#pragma once

/* "PID:PATH" of the program that the user named, with the path as exec got it. Other processes are
 * its descendants. */
#define VARIABLE_LAUNCHED "HEAPGUARD_PRIVATE_LAUNCHED"

/* When `timeout` runs out for all of them, in nanoseconds of CLOCK_MONOTONIC. */
#define VARIABLE_DEADLINE "HEAPGUARD_PRIVATE_DEADLINE"

/* An existing file, to which the launched process appends a `struct event` for each call. */
#define VARIABLE_EVENTS "HEAPGUARD_PRIVATE_EVENTS"

/* An existing file, to which the place of the allocation that `fail` stops is appended, after a
 * letter for whom it was meant. When it is set, the launched process's children ignore `fail`. */
#define VARIABLE_TRIAL "HEAPGUARD_PRIVATE_TRIAL"
enum { TRIAL_FOR_PROGRAM = 'P', TRIAL_FOR_LIBC = 'L', TRIAL_IN_OTHER_LIBRARY = 'O' };

/* "end" or "start": with fence=all, that side of every block lies hard against its guard page. */
#define VARIABLE_EDGE "HEAPGUARD_PRIVATE_EDGE"

/* An existing file, to which every process appends a `struct process_log_entry` at each step of its
 * life. From those `heapguard grade` knows that a run without findings was really checked. */
#define VARIABLE_PROCESS_LOG "HEAPGUARD_PRIVATE_ROLL"

#include <stdint.h>

/* malloc has no `freed`, free has no `allocated`, realloc has both. */
struct event {
    uint32_t allocated, freed; /* block numbers, or 0 */
    uint32_t stack;            /* equal for calls that have the same stack */
    uint32_t alignment;
    uint64_t size;
};

enum process_log_step {
    PROCESS_LOG_START,
    PROCESS_LOG_EXEC,
    PROCESS_LOG_EXEC_FAILED,
    PROCESS_LOG_SPAWN,
    PROCESS_LOG_END
};

enum process_log_fact {
    PROCESS_LOG_SYSTEM = 1,        /* at the start: it is a tool such as sh or sort */
    PROCESS_LOG_REBUILT = 2,       /* at the start: it was compiled by `heapguard cc` */
    PROCESS_LOG_OTHER_MALLOC = 4,  /* at the start: its malloc is not ours */
    PROCESS_LOG_KEEPS_LIBRARY = 8, /* at an exec or a spawn: the environment has our variables */
    PROCESS_LOG_ALL_CHECKS = 16,   /* at the start: all its stamps (protocol/stamp.h) say so */
};

struct process_log_entry {
    int32_t pid;
    uint16_t step, facts;
    char program[504]; /* at a start, an exec or a spawn; may be cut short */
};
