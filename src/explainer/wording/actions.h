/* The parts of a headline that say who did what. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* "strcpy", or "the program". */
const char *action_actor(const struct diagnosis *diagnosis);

/* "wrote", "read" or the like, and the word that goes with it: "into", "from". */
const char *action_verb(const struct diagnosis *diagnosis);
const char *action_preposition(const struct diagnosis *diagnosis);

/* "strcpy wrote 6 bytes", or "the program read" if the size is unknown. */
const char *action_of(const struct diagnosis *diagnosis);
bool action_has_size(const struct finding *finding);
