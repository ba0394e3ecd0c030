/* A finding with all that has been learned about it, ready to be told. */
#pragma once

#include "explainer/evidence/declared.h"
#include "explainer/evidence/values.h"
#include "explainer/support/strings.h"
#include "protocol/libc.h"

struct diagnosis {
    struct finding *finding;
    bool was_warned_of;   /* the report before was a warning about this very value */
    enum kind first_kind; /* as the runtime named it, before any correction */

    /* NULL where there is none. */
    const struct stack *fault, *release;
    const struct stack *alloc;   /* for a variable, the line that declares it */
    const struct stack *holder;  /* leaks: where the block that pointed to these was allocated */
    const struct stack *failure; /* null pointers: the latest allocation that failed */

    struct diagnosis *hanging,
        *next_hanging; /* leaks: a list of those that were lost with this one */
    size_t group;      /* and the number that they all share in JSON, or 0 */

    /* Of the finding's variable; when the stack ran out, of the largest local on it. */
    struct declaration declaration;

    struct location datum; /* what lies at the address of the access, if that is in a module */
    bool datum_is_constant;

    struct statement statement;          /* at the fault */
    struct value values[LINE_VARIABLES]; /* of its variables */
    const char *call;       /* the function at fault, as the source calls it, escaped; or "" */
    const char *array_name; /* of finding_object: "marks", "grid[2]", "table[1].name"; or NULL */
    struct element element; /* of finding_object */
    const struct subscript *subscript; /* the one that made the access, or NULL */

    /* The later stages add these. */
    const char *hint_id, *hint; /* NULL: there is no hint */
    const char *message;        /* the headline, after the kind */
    const char *details;        /* what the page says between the fault's lines and the hint */
};

/* What the line that allocated its block says. All zero if that is not known. */
INLINE const struct allocation_text *diagnosis_allocation(const struct diagnosis *diagnosis)
{
    static const struct allocation_text unknown;
    return diagnosis->alloc != NULL ? &diagnosis->alloc->allocation : &unknown;
}

/* How many elements finding_object holds; 0 unless it is a whole number of a known type. */
INLINE size_t diagnosis_element_count(const struct diagnosis *diagnosis)
{
    size_t size = range_length(finding_object(diagnosis->finding));
    size_t element = diagnosis->element.size;
    return element != 0 && size % element == 0 ? size / element : 0;
}

/* Of C++: the variable is one that the compiler made for a value, and has no name. */
INLINE bool diagnosis_is_of_temporary(const struct diagnosis *diagnosis)
{
    return diagnosis->statement.is_cxx && diagnosis->finding->variable.storage == STORAGE_LOCAL &&
           diagnosis->declaration.name == NULL;
}

/* Which piece of `unit` bytes holds the byte at `offset`, which may be negative. */
INLINE int64_t cell_of(int64_t offset, int64_t unit)
{
    return offset >= 0 ? offset / unit : (offset + 1) / unit - 1;
}
