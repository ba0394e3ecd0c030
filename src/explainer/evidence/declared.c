#include "explainer/evidence/declared.h"

#include "explainer/debug/declarations.h"
#include "explainer/program/memory.h"
#include "explainer/support/strings.h"

#include <string.h>

/* What a variable-length array is taken for, beside those whose sizes are known. */
#define ASSUMED_SIZE (64 * KIB)

/* `location` gives the module. */
static struct declaration declaration_of(struct declared *found, struct location location)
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
    location.title = location.function =
        function != NULL ? string_keep(dwarf_diename(function)) : NULL;
    location.file = scope_path(scope);
    location.line = (uint32_t)scope->line;
    declaration.stack = stack_of_line(location, source_of(scope));
    struct token_range statement = source_statement(scope);
    if (statement.first == NULL || function == NULL)
        return declaration;
    bool is_array = type_is_array(declaration.type);
    declaration.returned_at = origins_returning_line(statement, declaration.name, is_array);
    return declaration;
}

static bool find_local(const struct variable_facts *variable, const struct location *near,
                       struct declared *found)
{
    struct scope scope;
    struct wanted_local wanted = {variable->name.bytes, (int)variable->line, variable->size};
    if (near->owner == OWNER_HEAPGUARD || !location_scope(near, &scope))
        return false;
    if (wanted.name == NULL && wanted.line == 0)
        wanted.line = scope.line;
    return declarations_find_local(&scope, wanted, found);
}

/* Sets `location` to one in the variable's module, whether it finds the variable or not. */
static bool find(const struct variable_facts *variable, const struct stack *fault,
                 struct location *location, struct declared *found)
{
    if (variable->storage != STORAGE_LOCAL) {
        *location = location_of(memory_address_info(variable->address), true);
        return variable->storage == STORAGE_GLOBAL && location->binary != NULL &&
               declarations_find_global(location->binary, location->offset, found);
    }
    if (variable->extent == EXTENT_RESULT) {
        *location = fault != NULL ? *lead_of(fault) : (struct location){0};
        location->title = location->function = variable->name.bytes;
        return false;
    }
    if (variable->pc != 0) {
        /* That of a frame is its function's first, and any other is a return address. */
        *location =
            location_of(memory_address_info(variable->pc), variable->extent == EXTENT_FIXED);
        return variable->extent != EXTENT_ALLOCA && find_local(variable, location, found);
    }
    for (size_t i = 0; fault != NULL && variable->name.bytes != NULL && i < fault->count; i++) {
        *location = fault->locations[i];
        if ((location->owner == OWNER_USER || location->line != 0) &&
            find_local(variable, location, found))
            return true;
    }
    *location = fault != NULL ? *lead_of(fault) : (struct location){0};
    return false;
}

/* For what debug information does not list, as an alloca or a literal. */
static const struct stack *stack_of_facts(const struct variable_facts *variable,
                                          struct location location)
{
    if (variable->pc != 0 && variable->extent != EXTENT_FIXED) {
        const struct stack *call = stack_of_location(location);
        if (lead_of(call)->line != 0)
            return call;
    }
    if (variable->file.bytes == NULL || variable->line == 0)
        return NULL;
    location.file = variable->file.bytes;
    location.line = variable->line;
    return stack_of_line(location, NULL);
}

struct declaration declared_variable(const struct variable_facts *variable,
                                     const struct stack *fault)
{
    struct declaration declaration = {.name = variable->name.bytes};
    struct declared found;
    struct location location;
    if (find(variable, fault, &location, &found))
        declaration = declaration_of(&found, location);
    if (declaration.stack == NULL)
        declaration.stack = stack_of_facts(variable, location);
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
        if (fault->locations[i].owner != OWNER_USER ||
            !location_scope(&fault->locations[i], &scope) ||
            !declarations_find_largest(&scope, ASSUMED_SIZE, &found))
            continue;
        size_t size = type_size(type_of(&found.variable));
        if ((size != 0 ? size : ASSUMED_SIZE) > most) {
            most = size != 0 ? size : ASSUMED_SIZE;
            largest = declaration_of(&found, fault->locations[i]);
        }
    }
    return largest;
}
