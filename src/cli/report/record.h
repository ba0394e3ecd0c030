/* One JSON finding, read back. Its strings are from malloc, escaped, and NULL where the
 * finding does not say. */
#pragma once

#include "base/compiler.h"

#include <jansson.h>

struct source_frame {
    char *function, *file;
    char *path; /* `file` as it was written, for opening */
    long line;  /* 0: unknown */
};

/* Only the frames of the user's own code, innermost first. */
struct source_frames {
    struct source_frame *list;
    size_t count;
};

/* The block or variable that a finding is about. */
struct finding_subject {
    char *name; /* as "block #3" or "marks" */
    bool is_variable;
    long long size;
    bool has_offset; /* of the access, from the object's start */
    long long offset, touched;
};

struct finding_record {
    char *kind, *message; /* never NULL */
    char *hint, *hint_id;
    char *report;  /* the text that the student saw, line feeds and all */
    char *program; /* the first of the user's own programs or libraries in its stacks */
    bool warning, later, has_test;
    struct finding_subject object;
    struct source_frames fault, lost, alloc, release;
};

/* Returns NULL, or why this is no finding. */
const char *record_from_json(struct finding_record *record, const json_t *finding);
void record_free(struct finding_record *record);

/* The line to look at: the fault's, or where a leak was lost, or else allocated. It may be empty.
 */
struct source_frame record_site(const struct finding_record *record);

/* The report that the student saw, if the finding holds it. Else one made from the other members
 * and from the source as it is now. The string is from malloc, and ends in a line feed. */
char *record_text(const struct finding_record *record);
