/* The runtime names a kind from an address alone. The variables on the line may show that the
 * address is where it is only by chance, or through a value that was never set. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Corrects the diagnosis's `finding`, if so. The diagnosis needs its fault, its values and its
 * call. */
void revision_apply(struct diagnosis *diagnosis);
