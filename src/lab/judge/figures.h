/* What a sound allocator costs, beside glibc's and our arena. All three are measured in the same
 * way, from the addresses that they give, after Johnstone and Wilson (1998):
 *
 *     footprint = peak live bytes + overhead + what fragmentation cost */
#pragma once

#include "lab/judge/rule.h"

/* A table on stdout, for `script`, or for a workload of our own if that is NULL. */
void figures_print(const struct judge *judge, const struct sequence *script);
