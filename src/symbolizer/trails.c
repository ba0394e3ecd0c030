#include "symbolizer/trails.h"

#include "symbolizer/allocation.h"
#include "symbolizer/answer.h"
#include "symbolizer/loads.h"
#include "symbolizer/source.h"
#include "symbolizer/statement.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static struct binary *binary_of(const struct place *place)
{
    return place->module != 0 ? binary_open(answer.strings + place->module) : NULL;
}

/* A return address may already belong to the next line. */
static uint64_t address_of(const struct place *place)
{
    return place->offset - !place->interrupted;
}

/* Without what compilers and linkers add, as in "copy.part.0" or "stdout@GLIBC_2.2.5". clang calls
 * a function's static variable "main.table". */
static string_id symbol_of(const struct place *place)
{
    const struct binary *binary = binary_of(place);
    const char *name = binary != NULL ? binary_symbol(binary, address_of(place)) : NULL;
    if (name == NULL)
        return 0;
    size_t length = strcspn(name, ".@");
    if (place == &answer.datum && name[length] == '.' && isalpha((unsigned char)name[length + 1]))
        name += length + 1;
    return dossier_add_string(&answer, name, strcspn(name, ".@"));
}

static bool is_system_header(const char *path)
{
    return strncmp(path, "/usr/include/", strlen("/usr/include/")) == 0 ||
           strncmp(path, "/usr/lib/", strlen("/usr/lib/")) == 0;
}

static struct place place_in(struct place place, struct scope *scope)
{
    Dwarf_Die *function = scope_function(scope);
    place.function = function != NULL ? answer_string(dwarf_diename(function)) : symbol_of(&place);
    char *path = scope->file != NULL && scope->line > 0 ? scope_path(scope) : NULL;
    place.file = answer_string(path);
    place.line = place.file != 0 ? (uint32_t)scope->line : 0;
    if (path != NULL && is_system_header(path))
        place.owner = OWNER_SYSTEM;
    free(path);
    return place;
}

/* For a frame of the user's that is about to be added. */
static string_id callee_of(const struct trail *trail, const struct place *frame)
{
    const struct place *inner = trail->count > 0 ? &trail->places[trail->count - 1] : NULL;
    const struct binary *binary = binary_of(frame);
    if (frame->interrupted || frame->after_gap || (inner != NULL && inner->owner == OWNER_USER))
        return 0;
    const char *name = binary != NULL ? binary_callee(binary, frame->offset) : NULL;
    return name != NULL ? answer_string(name) : inner != NULL ? inner->function : 0;
}

/* Adds a frame's places, at most `room`, with the scope of each. */
static void expand(struct trail *trail, struct place frame, size_t room, struct scope *scopes)
{
    struct scope scope;
    if (frame.owner == OWNER_USER)
        frame.callee = callee_of(trail, &frame);
    if (frame.owner != OWNER_USER || !scope_at(&scope, binary_of(&frame), address_of(&frame))) {
        frame.function = symbol_of(&frame);
        if (strcmp(answer.strings + frame.function, "_start") == 0)
            frame.owner = OWNER_SYSTEM;
        trail->places[trail->count++] = frame;
        return;
    }
    do {
        scopes[trail->count] = scope;
        trail->places[trail->count++] = place_in(frame, &scope);
        frame.after_gap = false;
    } while (--room > 0 && scope_leave_inlined(&scope));
}

static void read_lead(struct trail *trail, struct scope *scope)
{
    const struct source *source = source_of(scope);
    if (source == NULL)
        return;
    trail->source = source->state;
    for (int i = 0; i < EXCERPT_LINES; i++)
        trail->excerpt[i] = source_line(source, scope->line + i - EXCERPT_LINES / 2);
    struct span statement = tokens_of_statement(source->tokens, scope->line);
    if (trail->role == ROLE_FAULT) {
        answer.statement.may_load_unset |= loads_may_be_unset(scope, statement);
        answer.statement.only_copies = loads_only_copy(scope, statement);
    }
    if (source->state == SOURCE_NEWER)
        return;
    if (trail->role == ROLE_ALLOCATION)
        allocation_explain(scope, statement, trail->byte, &trail->allocation);
    if (trail->role == ROLE_FAULT) {
        const struct place *place = &trail->places[trail->lead];
        const struct frame *frame = &answer.frames[place->frame];
        statement_explain(scope, (struct running){frame, frame->pc - place->offset}, statement,
                          &answer.statement);
    }
}

/* A wrapper such as xmalloc knows no type, but the line that calls it does. */
static void read_wrapped_allocation(struct trail *trail, struct scope *scope)
{
    const struct source *source = source_of(scope);
    struct allocation outer = {0};
    if (source != NULL && source->state == SOURCE_READ)
        allocation_explain(scope, tokens_of_statement(source->tokens, scope->line), trail->byte,
                           &outer);
    /* Unless the wrapper passes its size on as it is, the block is not what was asked for. */
    const struct allocation *inner = &trail->allocation;
    const char *size = answer.strings + inner->size;
    if (outer.element.class != ELEMENT_UNKNOWN && inner->size != 0 && inner->sizeofs == 0 &&
        !inner->multiplies && strchr(size, '+') == NULL)
        trail->allocation = outer;
}

void trail_explain(struct trail *trail)
{
    static struct scope scopes[TRAIL_PLACES];
    const struct trail asked = *trail;
    trail->count = 0;
    for (size_t i = 0; i < asked.count; i++)
        expand(trail, asked.places[i], TRAIL_PLACES - trail->count - (asked.count - i - 1), scopes);
    trail_choose_lead(trail);
    size_t lead = trail->lead;
    if (trail->places[lead].line == 0)
        return;
    /* The templates in the system's headers copy whatever they are given. */
    if (trail->role == ROLE_FAULT && lead > 0 && trail->places[lead - 1].line != 0)
        answer.statement.may_load_unset = true;
    read_lead(trail, &scopes[lead]);
    if (trail->role == ROLE_ALLOCATION && trail->allocation.element.class == ELEMENT_UNKNOWN &&
        lead + 1 < trail->count && trail->places[lead + 1].line != 0)
        read_wrapped_allocation(trail, &scopes[lead + 1]);
}

void datum_explain(void)
{
    const struct binary *binary = binary_of(&answer.datum);
    answer.datum.function = symbol_of(&answer.datum);
    answer.datum_is_constant = binary != NULL && binary_is_constant(binary, answer.datum.offset);
}
