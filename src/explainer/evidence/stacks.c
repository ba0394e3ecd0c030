#include "explainer/evidence/stacks.h"

#include "explainer/program/facts.h"
#include "explainer/program/runtime.h"
#include "explainer/source/statement.h"
#include "explainer/support/allocate.h"
#include "explainer/support/memo.h"
#include "explainer/support/strings.h"

#include <string.h>

bool stack_repeats(const struct stack *stack, size_t index)
{
    for (size_t i = index + 1; i < stack->count; i++)
        if (location_same_line(&stack->locations[i], &stack->locations[index]))
            return true;
    return false;
}

uint64_t stack_key(const struct stack *stack)
{
    if (stack == NULL)
        return 0;
    const struct location *location = lead_of(stack);
    uint64_t key = key_with(0, location->line != 0 ? location->line : location->offset);
    for (const char *each = or_empty(location->line != 0 ? location->file : location->module);
         *each; each++)
        key = key_with(key, (unsigned char)*each);
    return key;
}

const char *stack_callee(const struct stack *stack)
{
    for (size_t i = 0; stack != NULL && i < stack->count; i++)
        if (stack->locations[i].owner == OWNER_USER)
            return or_empty(stack->locations[i].callee);
    return "";
}

/* The lead is the user's innermost location, preferring one that has a line. */
static int merit(const struct stack *stack, size_t index)
{
    const struct location *location = &stack->locations[index];
    if (location->owner != OWNER_USER)
        return location->owner == OWNER_SYSTEM && location->module != NULL;
    return 2 + (location->line != 0) +
           2 * (stack->role == ROLE_RECURSION && stack_repeats(stack, index));
}

static void take_excerpt(struct stack *stack, const struct source *source)
{
    stack->source = source != NULL ? source->state : SOURCE_MISSING;
    for (int i = 0; source != NULL && i < EXCERPT_LINES; i++)
        stack->excerpt[i] = source_line(source, (int)lead_of(stack)->line + i - EXCERPT_LINES / 2);
}

void stack_lead_with(struct stack *stack, size_t index)
{
    struct scope scope;
    stack->lead = index;
    memset(stack->excerpt, 0, sizeof stack->excerpt);
    bool has_line = lead_of(stack)->line != 0 && location_scope(lead_of(stack), &scope);
    take_excerpt(stack, has_line ? source_of(&scope) : NULL);
}

static struct stack *stack_of(struct locations locations, enum role role)
{
    if (locations.count == 0)
        return NULL;
    struct stack *stack = allocate(1, sizeof *stack);
    *stack = (struct stack){role, locations.each, .count = locations.count};
    for (size_t i = 1; i < stack->count; i++)
        if (merit(stack, i) > merit(stack, stack->lead))
            stack->lead = i;
    stack_lead_with(stack, stack->lead);
    return stack;
}

struct stack *stack_of_location(struct location frame)
{
    struct locations locations = {0};
    locations_add(&locations, frame);
    return stack_of(locations, ROLE_PLAIN);
}

struct stack *stack_of_line(struct location location, const struct source *source)
{
    struct stack *stack = allocate(1, sizeof *stack);
    *stack = (struct stack){.locations = allocate(1, sizeof location), .count = 1};
    stack->locations[0] = location;
    stack->locations[0].owner = OWNER_USER;
    take_excerpt(stack, source);
    return stack;
}

/* `backtrace` is NULL for a stored stack. */
static struct locations locations_of(const struct raw_stack *raw, const struct backtrace *backtrace)
{
    struct locations locations = {0};
    for (size_t i = 0; i < raw->count; i++) {
        struct location frame =
            location_of(raw->each[i], backtrace != NULL && backtrace->frames[i].interrupted);
        frame.frame = i;
        frame.after_gap = i == INNER_FRAMES && backtrace != NULL && backtrace->left_out > 0;
        locations_add(&locations, frame);
    }
    return locations;
}

struct stack *stack_of_backtrace(const struct backtrace *backtrace, enum role role)
{
    struct stack *stack =
        backtrace != NULL ? stack_of(locations_of(&backtrace->raw, backtrace), role) : NULL;
    if (stack != NULL) {
        stack->backtrace = backtrace;
        stack->may_lack_frames = backtrace->left_out > 0;
    }
    return stack;
}

struct stack *stack_of_id(stack_id id)
{
    struct raw_stack raw;
    facts_stack(id, &raw);
    struct stack *stack = stack_of(locations_of(&raw, NULL), ROLE_PLAIN);
    if (stack != NULL && raw.count >= question.frames_stored) {
        const struct location *last = &stack->locations[stack->count - 1];
        stack->may_lack_frames =
            last->owner == lead_of(stack)->owner && last->function != string_keep("main");
    }
    return stack;
}

static struct allocation_text allocation_at(const struct location *location, int64_t byte)
{
    static struct memo memo;
    bool is_new = false;
    struct memo_key key = {
        {(uintptr_t)location->binary, location->offset, location->inlined, (uint64_t)byte}};
    struct allocation_text *allocation = memo_find(&memo, key, sizeof *allocation, &is_new);
    struct scope scope;
    struct token_range statement =
        is_new ? location_statement(location, &scope) : (struct token_range){0};
    if (statement.first != NULL)
        allocation_explain(&scope, statement, byte, allocation);
    return *allocation;
}

/* Otherwise the block is not what a wrapper's caller asked for. */
static bool passes_size_on(const struct allocation_text *allocation)
{
    return allocation->size != NULL && allocation->sizeofs == 0 && !allocation->multiplies &&
           strchr(allocation->size, '+') == NULL;
}

/* A container of C++ gets its block from a function that returns a pointer to its elements. */
static struct element element_of_container(const struct stack *stack)
{
    struct scope scope;
    for (const struct location *location = stack->locations; location < lead_of(stack); location++)
        if (location->line != 0 && location->function == string_keep("allocate") &&
            location_scope(location, &scope))
            return type_element(type_of(scope_function(&scope)));
    return (struct element){0};
}

struct stack *stack_of_allocation(stack_id id, int64_t byte)
{
    struct stack *stack = stack_of_id(id);
    if (stack == NULL)
        return NULL;
    stack->allocation = allocation_at(lead_of(stack), byte);
    /* A wrapper such as xmalloc knows no type, but the line that calls it does. */
    if (stack->allocation.element.class == ELEMENT_UNKNOWN && passes_size_on(&stack->allocation) &&
        stack->lead + 1 < stack->count) {
        struct allocation_text outer = allocation_at(lead_of(stack) + 1, byte);
        if (outer.element.class != ELEMENT_UNKNOWN)
            stack->allocation = outer;
    }
    struct element contained = element_of_container(stack);
    if (contained.class != ELEMENT_UNKNOWN)
        stack->allocation = (struct allocation_text){.element = contained};
    return stack;
}

void stack_read_statement(const struct stack *stack, struct running running, struct statement *into)
{
    const struct location *lead = lead_of(stack);
    struct scope scope;
    struct token_range statement = location_statement(lead, &scope);
    if (statement.first == NULL)
        return;
    running.frame = &stack->backtrace->frames[lead->frame];
    running.bias = lead->bias;
    statement_explain(&scope, running, statement, into);
}
