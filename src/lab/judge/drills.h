/* The sequences that an allocator is tried on: short ones that each aim at a known kind of mistake,
 * and then ever longer random ones. */
#pragma once

#include "lab/judge/rule.h"

/* Gets each sequence in turn, for as long as it returns true. */
typedef bool drill_visitor(const struct sequence *sequence, void *argument);

void drills_visit(const struct exam *exam, uint64_t seed, drill_visitor *visit, void *argument);

/* Those for the rule `threads`. */
void drills_visit_threaded(const struct exam *exam, drill_visitor *visit, void *argument);
