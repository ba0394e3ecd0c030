/* The parts of a headline that say who did what. */
#pragma once

#include "explainer/evidence/story.h"

/* "strcpy", or "the program". */
const char *deed_actor(const struct story *story);

/* "wrote", "read" or the like, and the word that goes with it: "into", "from". */
const char *deed_verb(const struct story *story);
const char *deed_preposition(const struct story *story);

/* "strcpy wrote 6 bytes", or "the program read" if the size is unknown. */
const char *deed_of(const struct story *story);
bool deed_has_size(const struct finding *finding);
