/* Reads /proc without allocating, and without being a cancellation point. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>

/* -1 on failure. */
int proc_open(const char *path);
void proc_close(int descriptor);

/* Whether the two descriptors that a scan would like can be had. */
bool proc_has_descriptors(void);

struct mapping {
    struct range range;
    int protection; /* as for mprotect */
    bool shared, anonymous, of_kernel;
};

/* Each of these returns false if /proc cannot be read. */
bool proc_each_mapping(void (*visit)(const struct mapping *mapping, void *argument),
                       void *argument);
bool proc_each_thread(void (*visit)(pid_t thread, void *argument), void *argument);
bool proc_each_number(const char *folder, void (*visit)(int number, void *argument),
                      void *argument);

/* The start of a file of a process or a thread, or "". */
void proc_read_line(pid_t task, const char *file, char *line, size_t capacity);

bool proc_thread_has_ended(pid_t thread);
bool proc_thread_is_asleep(pid_t thread);
