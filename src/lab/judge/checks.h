/* The rules, each judged from a trial alone, so that the same calls from --script give the same
 * verdict. Each function is in the file of its name. */
#pragma once

#include "lab/judge/rule.h"

/* Runs one sequence, and judges it by the `wanted` rules. The rest are its parts. */
struct assessment examine(struct judge *judge, const struct sequence *sequence, unsigned wanted);

/* Fails whatever stopped the trial: survives, inside, apart, keeps-data, zeroes or refuses. */
void check_ending(const struct judge *judge, const struct trial *trial,
                  struct assessment *assessment);

void check_policy(const struct judge *judge, const struct trial *trial,
                  struct assessment *assessment);
void check_map(const struct judge *judge, const struct trial *trial, struct assessment *assessment);

/* Runs trials of its own, so it comes last. */
void check_reclaims(struct judge *judge, const struct trial *trial, struct assessment *assessment);
