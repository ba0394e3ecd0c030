/* A stack with its names and lines, and what the source says at the line that matters most. */
#pragma once

#include "explainer/evidence/locations.h"
#include "explainer/source/allocation.h"
#include "explainer/source/reading.h"
#include "explainer/source/source.h"
#include "explainer/support/strings.h"

enum { EXCERPT_LINES = 3 }; /* the line itself is the middle one */

enum role {
    ROLE_PLAIN,
    ROLE_RECURSION, /* leads with a call that is repeated */
};

struct stack {
    enum role role;
    struct location *locations; /* innermost first */
    size_t count;
    size_t lead;                       /* the location that the user should look at */
    const struct backtrace *backtrace; /* NULL unless it is still running */
    bool may_lack_frames;              /* it was too deep to keep whole */
    enum source_state source;
    const char *excerpt[EXCERPT_LINES];
    struct allocation_text allocation;
};

/* Each gives NULL for a stack with no frames. */
struct stack *stack_of_backtrace(const struct backtrace *backtrace, enum role role);
struct stack *stack_of_id(stack_id id);

/* Of one frame alone. */
struct stack *stack_of_location(struct location frame);

/* Of one location that has its line already. `source` may be NULL. */
struct stack *stack_of_line(struct location location, const struct source *source);

/* As stack_of_id, with `allocation`. `byte` is the offset in the block that matters, or
 * negative. */
struct stack *stack_of_allocation(stack_id id, int64_t byte);

/* Makes that location the lead, and takes its source. */
void stack_lead_with(struct stack *stack, size_t index);

/* Reads the statement at the lead of a running stack. Of `running`, only `subject` is given. */
void stack_read_statement(const struct stack *stack, struct running running,
                          struct statement *into);

/* Whether the line of a location comes again further out. */
bool stack_repeats(const struct stack *stack, size_t index);

/* Equal for stacks that lead with the same line. The stack may be NULL. */
uint64_t stack_key(const struct stack *stack);

/* The `callee` of the user's innermost location, or "". The stack may be NULL. */
const char *stack_callee(const struct stack *stack);

INLINE const struct location *lead_of(const struct stack *stack)
{
    return &stack->locations[stack->lead];
}

/* The source of the lead's line, or "". The stack may be NULL. */
INLINE const char *stack_line(const struct stack *stack)
{
    return stack != NULL ? or_empty(stack->excerpt[EXCERPT_LINES / 2]) : "";
}
