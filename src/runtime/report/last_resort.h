/* What the library can say by itself, when the explainer gives no answer. Only on the report stack.
 */
#pragma once

#include "runtime/report/explainer.h"

/* Answers in its place, with kinds, blocks and addresses. Suppressions can match only modules. */
void last_resort_answer(const struct question *question, struct answer *answer);
