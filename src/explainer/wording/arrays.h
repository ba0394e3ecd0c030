/* Shows what an array holds: {(never set), 12, 15}, or for characters, their string. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Gives the words for one number, character or pointer. */
typedef const char *scalar_describer(const struct value *value, const struct diagnosis *diagnosis);

/* Of a long one, the start and the part that the diagnosis's access is in or nearest to. */
const char *array_contents(const struct value *array, const struct diagnosis *diagnosis,
                           scalar_describer *describe);
