/* Does work in a child process that the program cannot notice: it raises no SIGCHLD, wait does
 * not see it, and it has descriptors of its own. Only on the report stack. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>
#include <time.h>

/* Returns when `work` has, with whether it gave 0. It has a few descriptors to spare, and needs no
 * new memory, as it shares ours; but under Valgrind and qemu it gets a copy. */
bool child_run(int (*work)(void *), void *argument);

/* In such a child: ends it so abruptly that Valgrind prints no second summary. */
void child_vanish(void);

/* A program that such a child runs, with no environment and a socket as its standard input. */
struct partner {
    const char *program;
    pid_t process;
    int socket, own_socket;
    struct timespec patience; /* what is left of the time that we will wait for it */
};

bool child_start_partner(struct partner *partner);
void child_end_partner(const struct partner *partner);

/* False if the partner has gone, or our patience has. */
bool child_send(struct partner *partner, const void *bytes, size_t size);
bool child_receive(struct partner *partner, void *bytes, size_t size);
