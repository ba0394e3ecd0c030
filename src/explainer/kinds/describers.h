/* One function for each kind, as protocol/kinds.h names them. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* `headline` takes the one sentence that says what happened, with no stop and no colour. `details`
 * takes what the page says after the fault's own lines, each paragraph after an empty line. */
typedef void describer(FILE *headline, FILE *details, const struct diagnosis *diagnosis);

#define DECLARE_DESCRIBER(constant, name, title, function) describer function;
EACH_KIND(DECLARE_DESCRIBER)
