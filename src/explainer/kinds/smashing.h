/* Crashes that come from an earlier overflow of an array, which nothing saw as it happened. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* Tells the diagnosis and returns true, if it is of a function that could not return. */
bool described_smashed_frame(FILE *headline, FILE *details, const struct diagnosis *diagnosis);

/* The same, if the bad address is made of text. */
bool described_text_as_address(FILE *headline, FILE *details, const struct diagnosis *diagnosis);

/* Says how to have the array and the line named. */
void smashing_add_way_to_array(FILE *details);
