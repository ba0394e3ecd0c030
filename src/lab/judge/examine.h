/* Runs one sequence, and judges it by the rules. */
#pragma once

#include "lab/judge/rule.h"

struct marks examine(struct exam *exam, const struct sequence *sequence, unsigned wanted);
