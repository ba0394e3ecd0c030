/* Works out what the subscripts of the statement at the fault came to. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* False unless every term is known. */
bool indexing_read(const struct sum *sum, int64_t *total);

/* The element that the access starts in. The diagnosis's element has to be known. */
int64_t indexing_of_access(const struct diagnosis *diagnosis);

/* The subscript that made the access, or NULL if none or several may have. */
const struct subscript *indexing_find(const struct diagnosis *diagnosis);

/* The loop's counter and the index, on the loop's last pass. False if they are not known. */
bool indexing_last_pass(const struct subscript *subscript, int64_t *counter, int64_t *index);
