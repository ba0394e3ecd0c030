#include "symbolizer/trails.h"

#include "symbolizer/answer.h"
#include "symbolizer/scope.h"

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

/* Without what compilers and linkers add, as in "copy.part.0" or "stdout@GLIBC_2.2.5". */
static string_id symbol_of(const struct place *place)
{
    const struct binary *binary = binary_of(place);
    const char *name = binary != NULL ? binary_symbol(binary, address_of(place)) : NULL;
    return name != NULL ? dossier_add_string(&answer, name, strcspn(name, ".@")) : 0;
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

/* Adds a frame's places, at most `room`, with the scope of each. */
static void expand(struct trail *trail, struct place frame, size_t room, struct scope *scopes)
{
    struct scope scope;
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

void trail_explain(struct trail *trail)
{
    static struct scope scopes[TRAIL_PLACES];
    const struct trail asked = *trail;
    trail->count = 0;
    for (size_t i = 0; i < asked.count; i++)
        expand(trail, asked.places[i], TRAIL_PLACES - trail->count - (asked.count - i - 1), scopes);
    trail_choose_lead(trail);
}

void datum_explain(void)
{
    const struct binary *binary = binary_of(&answer.datum);
    answer.datum.function = symbol_of(&answer.datum);
    answer.datum_is_constant = binary != NULL && binary_is_constant(binary, answer.datum.offset);
}
