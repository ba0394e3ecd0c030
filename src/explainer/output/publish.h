/* Puts a diagnosis into words, and hands them to the runtime. */
#pragma once

#include "explainer/evidence/diagnosis.h"

enum showing {
    SHOWN,     /* its page is printed */
    NOT_SHOWN, /* it is only in its line of JSON */
    NO_PAGE,   /* another's page covers it */
};

bool publish_is_suppressed(const struct diagnosis *diagnosis);

/* `index` is its place among the question's findings. */
void publish_diagnosis(struct diagnosis *diagnosis, size_t index, enum showing showing);

/* Text that is no report. */
void publish_note(const char *text);
