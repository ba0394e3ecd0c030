/* A .rep trace of the CS:APP lab: four numbers, and then a request a line.
 *
 *     a ID SIZE      r ID SIZE      f ID      f -1, which frees NULL
 *
 * An ID is any number, and may be used again once its block has been freed. */
#pragma once

#include "lab/judge/sequence.h"

enum { REP_HEADER_NUMBERS = 4 };

/* Starts as all zeros. */
struct rep {
    size_t header[REP_HEADER_NUMBERS], header_count;
    size_t requests;
    void *blocks; /* a search tree, by ID */
    uint32_t last_freed;
};

/* Whether a file that starts so is a trace, and not the shell's. The numbers may be missing. */
bool rep_begins_with(const char *line);

/* For a line that is not blank. On failure, `error` names the cause. */
bool rep_add_line(struct rep *trace, const char *line, struct sequence *sequence,
                  struct text *error);

bool rep_is_cut_short(const struct rep *trace);
void rep_release(struct rep *trace);
