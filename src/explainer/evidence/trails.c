#include "explainer/evidence/trails.h"

#include "explainer/program/facts.h"
#include "explainer/program/library.h"
#include "explainer/source/statement.h"
#include "explainer/source/uses.h"
#include "explainer/support/allocate.h"
#include "explainer/support/memo.h"
#include "explainer/support/strings.h"

#include <string.h>

bool trail_repeats(const struct trail *trail, size_t index)
{
    for (size_t i = index + 1; i < trail->count; i++)
        if (place_same_line(&trail->places[i], &trail->places[index]))
            return true;
    return false;
}

uint64_t trail_key(const struct trail *trail)
{
    if (trail == NULL)
        return 0;
    const struct place *place = lead_of(trail);
    uint64_t key = key_with(0, place->line != 0 ? place->line : place->offset);
    for (const char *each = or_empty(place->line != 0 ? place->file : place->module); *each; each++)
        key = key_with(key, (unsigned char)*each);
    return key;
}

const char *trail_callee(const struct trail *trail)
{
    for (size_t i = 0; trail != NULL && i < trail->count; i++)
        if (trail->places[i].owner == OWNER_USER)
            return or_empty(trail->places[i].callee);
    return "";
}

/* The lead is the user's innermost place, preferring one that has a line. */
static int merit(const struct trail *trail, size_t index)
{
    const struct place *place = &trail->places[index];
    if (place->owner != OWNER_USER)
        return place->owner == OWNER_SYSTEM && place->module != NULL;
    return 2 + (place->line != 0) +
           2 * (trail->role == ROLE_RECURSION && trail_repeats(trail, index));
}

/* NULL unless the place has a line, in a file that can be read. */
static const struct source *source_at(const struct place *place, struct scope *scope)
{
    return place->line != 0 && place_scope(place, scope) ? source_of(scope) : NULL;
}

static void take_excerpt(struct trail *trail, const struct source *source)
{
    trail->source = source != NULL ? source->state : SOURCE_MISSING;
    for (int i = 0; source != NULL && i < EXCERPT_LINES; i++)
        trail->excerpt[i] = source_line(source, (int)lead_of(trail)->line + i - EXCERPT_LINES / 2);
}

static struct trail *trail_of(struct places places, enum role role)
{
    if (places.count == 0)
        return NULL;
    struct trail *trail = allocate(1, sizeof *trail);
    *trail = (struct trail){role, places.each, .count = places.count};
    for (size_t i = 1; i < trail->count; i++)
        if (merit(trail, i) > merit(trail, trail->lead))
            trail->lead = i;
    struct scope scope;
    take_excerpt(trail, source_at(lead_of(trail), &scope));
    return trail;
}

struct trail *trail_of_place(struct place frame)
{
    struct places places = {0};
    places_add(&places, frame);
    return trail_of(places, ROLE_PLAIN);
}

struct trail *trail_of_line(struct place place, const struct source *source)
{
    struct trail *trail = allocate(1, sizeof *trail);
    *trail = (struct trail){.places = allocate(1, sizeof place), .count = 1};
    trail->places[0] = place;
    trail->places[0].owner = OWNER_USER;
    take_excerpt(trail, source);
    return trail;
}

/* `backtrace` is NULL for a stored stack. */
static struct places places_of(const struct spots *spots, const struct backtrace *backtrace)
{
    struct places places = {0};
    for (size_t i = 0; i < spots->count; i++) {
        struct place frame =
            place_of(spots->each[i], backtrace != NULL && backtrace->frames[i].interrupted);
        frame.frame = i;
        frame.after_gap = i == INNER_FRAMES && backtrace != NULL && backtrace->left_out > 0;
        places_add(&places, frame);
    }
    return places;
}

struct trail *trail_of_backtrace(const struct backtrace *backtrace, enum role role)
{
    struct trail *trail =
        backtrace != NULL ? trail_of(places_of(&backtrace->spots, backtrace), role) : NULL;
    if (trail != NULL) {
        trail->backtrace = backtrace;
        trail->may_lack_frames = backtrace->left_out > 0;
    }
    return trail;
}

struct trail *trail_of_stack(stack_id stack)
{
    struct spots spots;
    facts_stack(stack, &spots);
    struct trail *trail = trail_of(places_of(&spots, NULL), ROLE_PLAIN);
    if (trail != NULL && spots.count >= question.frames_stored) {
        const struct place *last = &trail->places[trail->count - 1];
        trail->may_lack_frames =
            last->owner == lead_of(trail)->owner && last->function != string_keep("main");
    }
    return trail;
}

static struct allocation allocation_at(const struct place *place, int64_t byte)
{
    static struct memo memo;
    bool is_new = false;
    struct memo_key key = {
        {(uintptr_t)place->binary, place->offset, place->inlined, (uint64_t)byte}};
    struct allocation *allocation = memo_find(&memo, key, sizeof *allocation, &is_new);
    struct scope scope;
    const struct source *source = is_new ? source_at(place, &scope) : NULL;
    if (source != NULL && source->state == SOURCE_READ)
        allocation_explain(&scope, tokens_of_statement(source->tokens, scope.line), byte,
                           allocation);
    return *allocation;
}

/* Otherwise the block is not what a wrapper's caller asked for. */
static bool passes_size_on(const struct allocation *allocation)
{
    return allocation->size != NULL && allocation->sizeofs == 0 && !allocation->multiplies &&
           strchr(allocation->size, '+') == NULL;
}

/* A container of C++ gets its block from a function that returns a pointer to its elements. */
static struct element element_of_container(const struct trail *trail)
{
    struct scope scope;
    for (const struct place *place = trail->places; place < lead_of(trail); place++)
        if (place->line != 0 && place->function == string_keep("allocate") &&
            place_scope(place, &scope))
            return type_element(type_of(scope_function(&scope)));
    return (struct element){0};
}

struct trail *trail_of_allocation(stack_id stack, int64_t byte)
{
    struct trail *trail = trail_of_stack(stack);
    if (trail == NULL)
        return NULL;
    trail->allocation = allocation_at(lead_of(trail), byte);
    /* A wrapper such as xmalloc knows no type, but the line that calls it does. */
    if (trail->allocation.element.class == ELEMENT_UNKNOWN && passes_size_on(&trail->allocation) &&
        trail->lead + 1 < trail->count) {
        struct allocation outer = allocation_at(lead_of(trail) + 1, byte);
        if (outer.element.class != ELEMENT_UNKNOWN)
            trail->allocation = outer;
    }
    struct element contained = element_of_container(trail);
    if (contained.class != ELEMENT_UNKNOWN)
        trail->allocation = (struct allocation){.element = contained};
    return trail;
}

void trail_read_statement(const struct trail *trail, struct running running, struct statement *into)
{
    const struct place *lead = lead_of(trail);
    struct scope scope;
    const struct source *source = source_at(lead, &scope);
    if (source == NULL || source->state != SOURCE_READ)
        return;
    struct span statement = tokens_of_statement(source->tokens, scope.line);
    running.frame = &trail->backtrace->frames[lead->frame];
    running.bias = lead->bias;
    statement_explain(&scope, running, statement, into);
    /* The templates in the system's headers copy whatever they are given. */
    into->uses_what_it_loads =
        (trail->lead == 0 || lead[-1].line == 0) && uses_are_evident(&scope, statement);
}
