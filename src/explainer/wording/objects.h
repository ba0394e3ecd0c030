/* Words for the block, variable, member or row that a finding is about. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Whether it is a whole block, which the program can allocate larger. */
bool object_is_block(const struct diagnosis *diagnosis);

/* Of what is no block: "marks", "grid[2]", "the literal "yes"" and so on. */
const char *object_name(const struct diagnosis *diagnosis);

/* The same for the whole variable, even if the finding is about a part of it. */
const char *object_variable_name(const struct diagnosis *diagnosis);

/* Adds the sentence that says how to give it more room, if it can grow. Returns true. */
bool object_add_enlarging(FILE *out, const struct diagnosis *diagnosis);

/* The same for the one that says how many elements it holds. */
bool object_add_last_index(FILE *out, const struct diagnosis *diagnosis);

/* The line that declares the variable, with its type; nothing if that is not known. */
void object_add_declaration(FILE *out, const struct diagnosis *diagnosis);

INLINE size_t object_size(const struct diagnosis *diagnosis)
{
    return range_length(finding_object(diagnosis->finding));
}
