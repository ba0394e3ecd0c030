#include "explainer/evidence/declared.h"

#include "explainer/debug/declarations.h"
#include "explainer/program/memory.h"
#include "explainer/support/strings.h"

#include <string.h>

/* What a variable-length array is taken for, beside those whose sizes are known. */
#define ASSUMED_SIZE (64 * KIB)

/* The line that a function had come to; 0 if it is not running. */
static int line_reached(const struct stack *fault, const char *function)
{
    for (size_t i = 0; fault != NULL && i < fault->count; i++)
        if (fault->places[i].function == function)
            return (int)fault->places[i].line;
    return 0;
}

/* `place` gives the module. */
static struct declaration declaration_of(struct declared *found, struct place place,
                                         const struct stack *fault)
{
    struct scope *scope = &found->scope;
    Dwarf_Die *function = scope_function(scope);
    struct declaration declaration = {.name = string_keep(dwarf_diename(&found->variable)),
                                      .type = type_of(&found->variable)};
    declaration.spelling = type_spelling(declaration.type);
    declaration.size = type_size(declaration.type);
    declaration.is_cxx = scope_is_cxx(scope);
    declaration.is_outermost = declarations_is_outermost(found);
    if (scope->file == NULL || declaration.name == NULL)
        return declaration;
    place.title = place.function = function != NULL ? string_keep(dwarf_diename(function)) : NULL;
    place.file = scope_path(scope);
    place.line = (uint32_t)scope->line;
    const struct source *source = source_of(scope);
    declaration.stack = stack_of_line(place, source);
    if (source == NULL || source->state != SOURCE_READ || function == NULL)
        return declaration;
    struct span statement = tokens_of_statement(source->tokens, scope->line);
    bool is_array = type_is_array(declaration.type);
    declaration.returned_at = origins_returning_line(statement, declaration.name, is_array);
    declaration.input =
        origins_input(statement, declaration.name, is_array, line_reached(fault, place.function));
    return declaration;
}

static bool find_local(const struct variable_facts *variable, const struct place *near,
                       struct declared *found)
{
    struct scope scope;
    struct wanted_local wanted = {variable->name.bytes, (int)variable->line, variable->size};
    if (near->owner == OWNER_HEAPGUARD || !place_scope(near, &scope))
        return false;
    if (wanted.name == NULL && wanted.line == 0)
        wanted.line = scope.line;
    return declarations_find_local(&scope, wanted, found);
}

/* Sets `place` to one in the variable's module, whether it finds the variable or not. */
static bool find(const struct variable_facts *variable, const struct stack *fault,
                 struct place *place, struct declared *found)
{
    if (variable->storage != STORAGE_LOCAL) {
        *place = place_of(memory_spot(variable->address), true);
        return variable->storage == STORAGE_GLOBAL && place->binary != NULL &&
               declarations_find_global(place->binary, place->offset, found);
    }
    if (variable->extent == EXTENT_RESULT) {
        *place = fault != NULL ? *lead_of(fault) : (struct place){0};
        place->title = place->function = variable->name.bytes;
        return false;
    }
    if (variable->pc != 0) {
        /* That of a frame is its function's first, and any other is a return address. */
        *place = place_of(memory_spot(variable->pc), variable->extent == EXTENT_FIXED);
        return variable->extent != EXTENT_ALLOCA && find_local(variable, place, found);
    }
    for (size_t i = 0; fault != NULL && variable->name.bytes != NULL && i < fault->count; i++) {
        *place = fault->places[i];
        if ((place->owner == OWNER_USER || place->line != 0) && find_local(variable, place, found))
            return true;
    }
    *place = fault != NULL ? *lead_of(fault) : (struct place){0};
    return false;
}

/* For what debug information does not list, as an alloca or a literal. */
static const struct stack *stack_of_facts(const struct variable_facts *variable, struct place place)
{
    if (variable->pc != 0 && variable->extent != EXTENT_FIXED) {
        const struct stack *call = stack_of_place(place);
        if (lead_of(call)->line != 0)
            return call;
    }
    if (variable->file.bytes == NULL || variable->line == 0)
        return NULL;
    place.file = variable->file.bytes;
    place.line = variable->line;
    return stack_of_line(place, NULL);
}

struct declaration declared_variable(const struct variable_facts *variable,
                                     const struct stack *fault)
{
    struct declaration declaration = {.name = variable->name.bytes};
    struct declared found;
    struct place place;
    if (find(variable, fault, &place, &found))
        declaration = declaration_of(&found, place, fault);
    if (declaration.stack == NULL)
        declaration.stack = stack_of_facts(variable, place);
    if (variable->size != 0)
        declaration.size = variable->size;

    /* Only the running program knows how long a variable-length array is. */
    const char *open = strstr(or_empty(declaration.spelling), "[]");
    size_t element = type_size(type_inner(declaration.type));
    if (open != NULL && element != 0)
        declaration.spelling =
            string_format("%.*s[%zu%s", (int)(open - declaration.spelling), declaration.spelling,
                          declaration.size / element, open + 1);
    return declaration;
}

struct declaration declared_largest_local(const struct stack *fault)
{
    struct declaration largest = {0};
    size_t most = 0;
    for (size_t i = 0; fault != NULL && i < fault->count; i++) {
        struct scope scope;
        struct declared found;
        if (fault->places[i].owner != OWNER_USER || !place_scope(&fault->places[i], &scope) ||
            !declarations_find_largest(&scope, ASSUMED_SIZE, &found))
            continue;
        size_t size = type_size(type_of(&found.variable));
        if ((size != 0 ? size : ASSUMED_SIZE) > most) {
            most = size != 0 ? size : ASSUMED_SIZE;
            largest = declaration_of(&found, fault->places[i], fault);
        }
    }
    return largest;
}
