/* The memory that a program can reach without following a pointer into the heap. */
#pragma once

#include "runtime/leaks/marker.h"
#include "runtime/leaks/pause.h"

struct roots {
    /* Every thread, the calling one first. */
    const struct paused_thread *threads;
    struct frame own_frame; /* the calling thread's innermost that matters */
};

/* Finds the caller of `function` on this thread's stack, outwards from `origin`. */
void roots_find_own_frame(struct roots *roots, struct paused_thread *self, const ucontext_t *origin,
                          struct range function);

/* Or, from a signal handler, starts where the signal came. */
void roots_stand_at_signal(struct roots *roots, struct paused_thread *self,
                           const ucontext_t *context);

/* These return false if the process's mappings cannot be listed. */
bool roots_scan_all(const struct roots *roots, struct marker *marker);

/* Only what belongs to libc and the system's other libraries. */
bool roots_scan_system(struct marker *marker);

/* What roots_scan_all passes over: pages that were written, and then protected. */
void roots_scan_protected(struct marker *marker);
