/* Works out what the memory that a finding is about was meant to hold. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Sets the diagnosis's `element`, `array_name` and `subscript`, from its declaration, its
 * allocation and its statement. */
void subject_describe(struct diagnosis *diagnosis);

/* The piece of the diagnosis's variable that some bytes make up, as "marks[2]" or "table[1].name".
 * It is not escaped; NULL if the variable has no name. */
const char *subject_piece_at(const struct diagnosis *diagnosis, uintptr_t address, size_t size);
