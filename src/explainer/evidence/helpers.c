#include "explainer/evidence/helpers.h"

#include "explainer/evidence/lost.h"
#include "explainer/source/losing.h"
#include "explainer/support/allocate.h"

#include <dwarf.h>
#include <string.h>

static bool is_spelled(Dwarf_Die *entry, const char *type)
{
    return strcmp(or_empty(type_spelling(type_of(entry))), type) == 0;
}

/* It knows nothing of what the block is for: that has no type, or is made from a string. */
static bool has_type_of_helper(Dwarf_Die *function)
{
    Dwarf_Die first;
    if (function == NULL || is_spelled(function, "void *"))
        return function != NULL;
    return is_spelled(function, "char *") && dwarf_child(function, &first) == 0 &&
           dwarf_tag(&first) == DW_TAG_formal_parameter && is_spelled(&first, "char *");
}

static bool leads_with_helper(const struct stack *stack, const struct lost *lost)
{
    const struct location *lead = lead_of(stack), *caller = lead + 1;
    struct scope scope;
    if (stack->lead + 1 == stack->count || caller->owner != OWNER_USER || caller->line == 0 ||
        caller->function == lead->function ||
        (lost != NULL && lead_of(lost->stack)->function == lead->function))
        return false;
    struct token_range statement = location_statement(lead, &scope);
    return statement.first != NULL && has_type_of_helper(scope_function(&scope)) &&
           losing_is_returned(statement);
}

void helpers_pass_over(struct diagnosis *diagnosis)
{
    if (diagnosis->finding->kind != KIND_LEAK || diagnosis->alloc == NULL)
        return;
    struct stack *stack = allocate(1, sizeof *stack);
    *stack = *diagnosis->alloc;
    while (leads_with_helper(stack, lost_of(diagnosis)))
        stack_lead_with(stack, stack->lead + 1);
    diagnosis->alloc = stack;
}

size_t helpers_count(const struct stack *stack)
{
    size_t count = 0;
    for (size_t i = 0; stack != NULL && i < stack->lead; i++)
        count += stack->locations[i].owner == OWNER_USER;
    return count;
}
