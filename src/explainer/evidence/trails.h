/* A stack with its names and lines, and what the source says at the line that matters most. */
#pragma once

#include "explainer/evidence/places.h"
#include "explainer/source/allocation.h"
#include "explainer/source/reading.h"
#include "explainer/source/source.h"

enum { EXCERPT_LINES = 3 }; /* the line itself is the middle one */

enum role {
    ROLE_PLAIN,
    ROLE_RECURSION, /* leads with a call that is repeated */
};

struct trail {
    enum role role;
    struct place *places; /* innermost first */
    size_t count;
    size_t lead;                       /* the place that the user should look at */
    const struct backtrace *backtrace; /* NULL unless it is still running */
    bool may_lack_frames;              /* it was too deep to keep whole */
    enum source_state source;
    const char *excerpt[EXCERPT_LINES];
    struct allocation allocation;
};

/* Each gives NULL for a stack with no frames. */
struct trail *trail_of_backtrace(const struct backtrace *backtrace, enum role role);
struct trail *trail_of_stack(stack_id stack);

/* Of one frame alone. */
struct trail *trail_of_place(struct place frame);

/* Of one place that has its line already. `source` may be NULL. */
struct trail *trail_of_line(struct place place, const struct source *source);

/* As trail_of_stack, with `allocation`. `byte` is the offset in the block that matters, or
 * negative. */
struct trail *trail_of_allocation(stack_id stack, int64_t byte);

/* Reads the statement at the lead of a running trail. Of `running`, only `subject` is given. */
void trail_read_statement(const struct trail *trail, struct running running,
                          struct statement *into);

/* Whether the line of a place comes again further out. */
bool trail_repeats(const struct trail *trail, size_t index);

/* Equal for trails that lead with the same line. The trail may be NULL. */
uint64_t trail_key(const struct trail *trail);

/* The `callee` of the user's innermost place, or "". The trail may be NULL. */
const char *trail_callee(const struct trail *trail);

INLINE const struct place *lead_of(const struct trail *trail)
{
    return &trail->places[trail->lead];
}
