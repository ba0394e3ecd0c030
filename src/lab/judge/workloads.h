/* The sequences that an allocator is tried on: short ones that each aim at a known kind of mistake,
 * and then ever longer random ones. */
#pragma once

#include "lab/judge/rule.h"

/* Gets each sequence in turn, for as long as it returns true. */
typedef bool workload_visitor(const struct sequence *sequence, void *argument);

void workloads_visit(const struct judge *judge, workload_visitor *visit, void *argument);

/* Those for the rule `threads`. */
void workloads_visit_threaded(const struct judge *judge, workload_visitor *visit, void *argument);
