/* The summary that the `stats` option prints at exit. */
#pragma once

#include "base/lock.h"
#include "base/private_variables.h"
#include "base/text.h"

/* Guards these counts, and the events that observers.c keeps with them. Public for fork. */
extern HIDDEN struct lock observers_lock;

/* Hold that lock. */
void stats_count(struct event event);

/* If it is set, it may add a last line. */
extern HIDDEN void (*stats_add_note)(struct text *text);

void stats_print(void);
