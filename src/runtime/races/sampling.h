/* Chooses the runs of each site that are checked for races. Racy code is mostly code that has
 * seldom run, so each thread checks its first runs of every site, and then a thinning sample. */
#pragma once

#include <stdbool.h>

/* Before each thread is created, and first and last in it. */
void sampling_before_creation(void);
void sampling_begin_thread(void);
void sampling_end_thread(void);

/* Whether the run that is being told is one of this thread's very first of its site. */
bool sampling_site_is_new(void);
