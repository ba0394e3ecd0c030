/* Hints on a leak, from how its last pointer was given up. */
#pragma once

#include "explainer/evidence/diagnosis.h"

bool hint_given_to_thread(FILE *out, const struct diagnosis *diagnosis);
bool hint_pointers_in_container(FILE *out, const struct diagnosis *diagnosis);
bool hint_changed_a_copy(FILE *out, const struct diagnosis *diagnosis);
bool hint_pointer_overwritten(FILE *out, const struct diagnosis *diagnosis);
bool hint_left_without_free(FILE *out, const struct diagnosis *diagnosis);
bool hint_result_not_kept(FILE *out, const struct diagnosis *diagnosis);
bool hint_holder_freed_first(FILE *out, const struct diagnosis *diagnosis);
