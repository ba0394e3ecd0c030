/* Picks the headline that says who did what: the program or a function, a read or a write. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* A sentence for an action takes strings: first the function's name if it is a CALL, then the size
 * if it ends in BYTES, then those of the table that it is in. */
enum action {
    PROGRAM_READ_BYTES,
    PROGRAM_WROTE_BYTES,
    CALL_READ_BYTES,
    CALL_WROTE_BYTES,
    CALL_OFFERED_BYTES,
    CALL_READ_STRING,
    CALL_READ,
    CALL_WROTE,
    PROGRAM_READ,
    PROGRAM_WROTE,
    PROGRAM_CALLED,
    SOMETHING_WROTE,
    PROGRAM_USED,
    ACTION_COUNT,
};

/* Each is marked with N_. One that is left out gives way to a vaguer one. */
typedef const char *const action_sentences[ACTION_COUNT];

/* False if the table has no sentence for the diagnosis, which PROGRAM_USED rules out. */
bool action_describe(FILE *out, const struct diagnosis *diagnosis, action_sentences sentences,
                     const char *first, const char *second);
