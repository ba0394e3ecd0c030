/* The summary that the `stats` option prints at exit. */
#pragma once

#include "base/private_variables.h"

/* Hold observers_lock. */
void stats_count(struct event event);

void stats_print(void);
