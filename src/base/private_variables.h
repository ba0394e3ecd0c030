/* How the heapguard command talks to the library in a program that it starts. Not an interface. */
#pragma once

/* The process id of the program that the user named. Other processes are its descendants. */
#define VARIABLE_LAUNCHED "HEAPGUARD_PRIVATE_LAUNCHED"

/* An existing file, to which the launched process appends a `struct event` for each call. */
#define VARIABLE_EVENTS "HEAPGUARD_PRIVATE_EVENTS"

/* An existing file, to which the place of the allocation that `fail` stops is appended. When it is
 * set, programs that the launched process starts ignore `fail`. */
#define VARIABLE_TRIAL "HEAPGUARD_PRIVATE_TRIAL"

#include <stdint.h>

/* malloc has no `released`, free has no `allocated`, realloc has both. */
struct event {
    uint32_t allocated, released; /* block numbers, or 0 */
    uint32_t stack;               /* equal for calls that have the same stack */
    uint32_t alignment;
    uint64_t size;
};
