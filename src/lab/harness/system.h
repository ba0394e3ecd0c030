/* The memory that the student's code gets from the system. The judge turns its calls of sbrk, mmap
 * and their kin into calls of the functions in system.c. Thread-safe. */
#pragma once

#include "base/compiler.h"

/* While this thread sets it, large amounts are refused. No huge block is then ever written to. */
extern HIDDEN THREAD_LOCAL bool system_is_short;

void system_start(void);

/* What the program's break has been moved over. */
struct range system_heap(void);

size_t system_bytes_held(void);
bool system_gave(struct range bytes);

/* Zeroed memory for the harness itself, with a guard page on each side. Its end touches the second
 * as nearly as alignment allows. */
void *system_map(size_t bytes);

/* The same, but at `wish` if that is free. */
void *system_map_near(uintptr_t wish, size_t bytes);
