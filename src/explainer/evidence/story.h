/* A finding with all that has been learned about it, ready to be told. */
#pragma once

#include "explainer/evidence/trails.h"
#include "explainer/evidence/values.h"
#include "explainer/support/strings.h"

struct story {
    const struct finding *finding;

    /* NULL where there is none. */
    const struct trail *fault, *alloc, *release;
    const struct trail *holder;  /* leaks: where the block that pointed to these was allocated */
    const struct trail *failure; /* null pointers: the latest allocation that failed */

    struct place datum; /* what lies at the address of the access, if that is in a module */
    bool datum_is_constant;

    struct statement statement;          /* at the fault */
    struct value values[LINE_VARIABLES]; /* of its variables */
    const char *call;       /* the function at fault, as the source calls it, escaped; or "" */
    struct element element; /* of the block */
    const struct subscript *subscript; /* the one that made the access, or NULL */

    /* The later stages add these. */
    const char *hint_id, *hint; /* NULL: there is no hint */
    const char *message;        /* the headline, after the kind */
    const char *details;        /* what the page says between the fault's lines and the hint */
};

/* How many elements the block holds; 0 unless it is a whole number of a known type. */
INLINE size_t story_element_count(const struct story *story)
{
    size_t size = range_length(finding_object(story->finding));
    size_t element = story->element.size;
    return element != 0 && size % element == 0 ? size / element : 0;
}

/* Which piece of `unit` bytes holds the byte at `offset`, which may be negative. */
INLINE int64_t cell_of(int64_t offset, int64_t unit)
{
    return offset >= 0 ? offset / unit : (offset + 1) / unit - 1;
}
