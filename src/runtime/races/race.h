/* Decides whether two accesses that the history could not order are a race, and reports it once. */
#pragma once

#include "runtime/races/race_history.h"

/* The calling thread's access, whole. */
struct racing_access {
    struct range bytes;
    enum activity activity;
    const char *call;     /* the function of libc that made it, or NULL */
    bool is_hidden_state; /* of that function: `bytes` only stand for it */
};

/* `now` is its word that conflicts with `earlier`. Set this_thread.busy. */
void race_consider(const struct racing_access *access, const struct word_access *now,
                   const struct past_access *earlier);
