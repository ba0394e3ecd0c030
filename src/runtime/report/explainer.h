/* Puts a question to the explainer, and serves its requests. Only on the report stack. */
#pragma once

#include "protocol/conversation.h"
#include "runtime/report/finding.h"

enum { ANSWER_TEXT_BYTES = 512 * 1024 };

struct answer {
    bool concluded; /* else the explainer could not start, crashed or stalled */
    struct conclusion conclusion;
    size_t logged;  /* the findings before this index have had their lines of JSON */
    int json_error; /* why one could not be written, or 0 */
    size_t text_bytes;
    char text[ANSWER_TEXT_BYTES]; /* pieces, each with a NUL after it */
};

extern HIDDEN block_finder *explainer_find_block;
extern HIDDEN variable_finder *explainer_find_variable;
extern HIDDEN unset_finder *explainer_find_unset;

/* Fills in what all questions share. The answer lasts until the next call. */
struct answer *explainer_ask(struct question *question);
