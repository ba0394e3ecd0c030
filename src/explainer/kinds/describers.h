/* One function for each kind, as protocol/kinds.h names them. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* `headline` takes the one sentence that says what happened, with no stop and no colour. `details`
 * takes what the page says after the fault's own lines, each paragraph after an empty line. */
typedef void describer(FILE *headline, FILE *details, const struct diagnosis *diagnosis);

#define DECLARE_DESCRIBER(constant, name, title, function) describer function;
EACH_KIND(DECLARE_DESCRIBER)

/* Tells the diagnosis and returns true, if it is of a bad pointer that was read from a block. */
bool described_poisoned_pointer(FILE *headline, FILE *details, const struct diagnosis *diagnosis);

/* For a finding of another kind, tells of the overflow or the shift that led to it, if any. */
void arithmetic_add_as_cause(FILE *details, const struct diagnosis *diagnosis);
