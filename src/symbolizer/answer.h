/* The dossier that this run of the symbolizer is filling in. */
#pragma once

#include "runtime/report/dossier.h"

extern struct dossier answer;

/* NULL counts as empty. */
INLINE string_id answer_string(const char *string)
{
    return string != NULL ? dossier_add_string(&answer, string, SIZE_MAX) : 0;
}
