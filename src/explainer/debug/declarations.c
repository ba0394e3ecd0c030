#include "explainer/debug/declarations.h"

#include "explainer/debug/entries.h"
#include "explainer/debug/variable.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <string.h>

struct variable_search {
    /* How well a variable fits: 0 for not at all. */
    size_t (*rate)(Dwarf_Die *variable, const void *wanted);
    const void *wanted;
    size_t best;
    struct scope around;
    struct declared *found;
};

static void consider(struct variable_search *search, Dwarf_Die *variable)
{
    size_t rating = search->rate(variable, search->wanted);
    if (rating <= search->best)
        return;
    search->best = rating;
    *search->found = (struct declared){*variable, search->around};
    struct scope *scope = &search->found->scope;
    scope->file = scope_file(scope, entry_number(variable, DW_AT_decl_file));
    scope->line = (int)entry_number(variable, DW_AT_decl_line);
    scope->column = (int)entry_number(variable, DW_AT_decl_column);
}

/* Looks through all that lies inside the innermost entry of `around`. */
static void search_inside(struct variable_search *search)
{
    struct scope *around = &search->around;
    Dwarf_Die child;
    EACH_CHILD (child, &around->nest[around->depth - 1]) {
        int tag = dwarf_tag(&child);
        if (tag == DW_TAG_variable || tag == DW_TAG_formal_parameter) {
            consider(search, &child);
        } else if (around->depth < SCOPE_DEPTH &&
                   (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine ||
                    tag == DW_TAG_lexical_block || tag == DW_TAG_namespace)) {
            around->nest[around->depth++] = child;
            search_inside(search);
            around->depth--;
        }
    }
}

static size_t rate_global(Dwarf_Die *variable, const void *address)
{
    return variable_global_address(variable) == *(const uint64_t *)address;
}

bool declarations_find_global(struct binary *binary, uint64_t address, struct declared *found)
{
    struct variable_search search = {rate_global, &address, 0, {binary, .depth = 1}, found};
    for (Dwarf_CU *unit = NULL;
         search.best == 0 && binary_next_unit(binary, &unit, &search.around.nest[0]);)
        search_inside(&search);
    return search.best > 0;
}

static size_t rate_local(Dwarf_Die *variable, const void *argument)
{
    const struct wanted_local *wanted = argument;
    const char *name = dwarf_diename(variable);
    struct type type = type_of(variable);
    if (name == NULL ||
        (wanted->name != NULL ? strcmp(name, wanted->name) != 0 : !type_is_array(type)) ||
        (wanted->line != 0 && (int)entry_number(variable, DW_AT_decl_line) != wanted->line))
        return 0;
    size_t size = type_size(type);
    return size == wanted->size ? 3 : size == 0 ? 2 : wanted->name != NULL;
}

/* `depth` is 1 for the whole unit, and 2 for the function that has the frame. */
static void search_near(struct variable_search *search, const struct scope *near, size_t depth)
{
    search->around = *near;
    search->around.depth = depth;
    if (search->best == 0 && near->depth >= depth)
        search_inside(search);
}

bool declarations_find_local(struct scope *near, struct wanted_local wanted, struct declared *found)
{
    struct variable_search search = {rate_local, &wanted, .around = *near, .found = found};
    Dwarf_Die visible;
    if (wanted.name != NULL &&
        scope_find_local(near, wanted.name, DW_TAG_variable, DW_TAG_formal_parameter, &visible))
        consider(&search, &visible);
    search_near(&search, near, 2);
    if (wanted.line != 0)
        search_near(&search, near, 1);
    return search.best > 0;
}

/* An inlined copy may have blocks that its original has not. */
static Dwarf_Die original_of(Dwarf_Die *entry)
{
    Dwarf_Attribute attribute;
    Dwarf_Die original = *entry;
    dwarf_formref_die(dwarf_attr(entry, DW_AT_abstract_origin, &attribute), &original);
    return original;
}

bool declarations_is_outermost(struct declared *local)
{
    if (scope_function(&local->scope) == NULL)
        return false;
    Dwarf_Die function = original_of(scope_function(&local->scope));
    Dwarf_Die variable = original_of(&local->variable);
    Dwarf_Die child;
    EACH_CHILD (child, &function) {
        if (child.addr == variable.addr)
            return true;
    }
    return false;
}

static size_t rate_size(Dwarf_Die *variable, const void *unknown_size)
{
    struct type type = type_of(variable);
    if (variable_global_address(variable) != 0 || dwarf_hasattr(variable, DW_AT_declaration))
        return 0;
    return type_is_array(type) && type_size(type) == 0 ? *(const size_t *)unknown_size
                                                       : type_size(type);
}

bool declarations_find_largest(struct scope *near, size_t unknown_size, struct declared *found)
{
    struct variable_search search = {rate_size, &unknown_size, .found = found};
    search_near(&search, near, 2);
    return search.best > 0;
}

static bool find_function(Dwarf_Die *unit, const char *name, struct binary *binary,
                          struct declared *found)
{
    Dwarf_Addr start = 0;
    EACH_CHILD (found->variable, unit)
        if (dwarf_tag(&found->variable) == DW_TAG_subprogram &&
            string_keep(dwarf_diename(&found->variable)) == name &&
            dwarf_entrypc(&found->variable, &start) == 0)
            return scope_at(&found->scope, binary, start) && found->scope.file != NULL;
    return false;
}

bool declarations_find_function(struct scope *near, const char *name, struct declared *found)
{
    struct binary *binary = near->binary;
    Dwarf_Die unit = near->nest[0];
    Dwarf_CU *cursor = NULL;
    while (!find_function(&unit, name, binary, found))
        if (!binary_next_unit(binary, &cursor, &unit))
            return false;
    return true;
}
