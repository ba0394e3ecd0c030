/* The summary that the `stats` option prints at exit. */
#pragma once

#include "base/lock.h"
#include "base/private_variables.h"

/* Guards these counts, and the events that observers.c keeps with them. Public for fork. */
extern HIDDEN struct lock observers_lock;

/* Hold that lock. */
void stats_count(struct event event);

void stats_print(void);
