/* The hints for mistakes between threads. */
#pragma once

#include "explainer/hints/hinters.h"

/* In race_hints.c. */
hinter hint_hidden_state, hint_shared_argument, hint_volatile_is_no_lock, hint_join_first,
    hint_write_under_read_lock, hint_mutex_of_its_own, hint_different_locks, hint_no_lock,
    hint_thread_outlives_local;

/* In lock_hints.c. */
hinter hint_one_lock_order, hint_locked_twice, hint_missing_unlock, hint_join_under_lock,
    hint_never_woken, hint_rule_of_locks;

/* Adds a text that needs nothing filled in. */
INLINE bool hint_says(FILE *out, const char *text)
{
    fputs(text, out);
    return true;
}
