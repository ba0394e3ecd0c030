/* The rules, each judged from a trial alone, so that the same calls from --script give the same
 * verdict. Each function is in the file of its name. */
#pragma once

#include "lab/judge/rule.h"

/* Blames whatever stopped the trial: survives, inside, apart, keeps-data, zeroes or refuses. */
void check_ending(const struct exam *exam, const struct trial *trial, struct marks *marks);

/* Aligned, refuses, and which rules the player's own checks were put to. */
void check_answers(const struct exam *exam, const struct trial *trial, struct marks *marks);

void check_policy(const struct exam *exam, const struct trial *trial, struct marks *marks);
void check_map(const struct exam *exam, const struct trial *trial, struct marks *marks);

/* Runs trials of its own, so it comes last. */
void check_reclaims(struct exam *exam, const struct trial *trial, struct marks *marks);
