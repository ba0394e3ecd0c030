/* Makes a sequence that breaks a rule as short and as plain as it can. */
#pragma once

#include "lab/judge/rule.h"

/* Replaces both with a smaller case that breaks the same rule, as far as `seconds` allow. */
void shrink(struct exam *exam, enum rule_id rule, struct sequence *sequence, struct fault *fault,
            double seconds);
