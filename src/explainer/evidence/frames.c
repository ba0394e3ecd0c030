#include "explainer/evidence/frames.h"

#include "explainer/debug/entries.h"
#include "explainer/program/memory.h"
#include "explainer/support/allocate.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <stdlib.h>

/* How much of an object is searched for a NULL pointer, and through how many other pointers. */
enum { BYTES_SEARCHED = 256, POINTERS_FOLLOWED = 2 };

struct variables frames_variables(const struct stack *stack, size_t index)
{
    const struct location *location = &stack->locations[index];
    struct variables found = {0};
    struct scope scope;
    if (stack->backtrace == NULL || !location_scope(location, &scope))
        return found;
    struct running running = {&stack->backtrace->frames[location->frame], .bias = location->bias};
    for (size_t depth = scope.depth; depth-- > 0;) {
        Dwarf_Die entry;
        EACH_CHILD (entry, &scope.nest[depth]) {
            struct variable variable = {0};
            if ((dwarf_tag(&entry) != DW_TAG_variable &&
                 dwarf_tag(&entry) != DW_TAG_formal_parameter) ||
                !variable_locate(&scope, running, &entry, &variable))
                continue;
            variable_describe(&variable, string_keep(dwarf_diename(&entry)), type_of(&entry));
            dwarf_decl_line(&entry, &variable.line);
            variable.is_local = depth > 0;
            found.each = granted(reallocarray(found.each, found.count + 1, sizeof variable));
            found.each[found.count++] = variable;
        }
    }
    return found;
}

const struct variable *variables_named(struct variables variables, const char *name)
{
    for (size_t i = 0; i < variables.count; i++)
        if (variables.each[i].name == name)
            return &variables.each[i];
    return NULL;
}

const struct token *frames_token(const struct stack *stack, size_t index, struct scope *scope)
{
    const struct location *location = &stack->locations[index];
    struct token_range statement = location->owner == OWNER_USER
                                       ? location_statement(location, scope)
                                       : (struct token_range){0};
    if (statement.first == NULL)
        return NULL;
    const struct token *token = statement.first;
    while (token + 1 < statement.end &&
           (token->line < scope->line ||
            (token->line == scope->line && token->column < scope->column)))
        token++;
    return token < statement.end ? token : NULL;
}

/* What to look for: a pointer with one of `values` that, if NULL, could have led to `address`. */
struct pointer_search {
    struct range values;
    uintptr_t address;
    bool is_argument;
};

/* An argument that is made from NULL is the address of a member, or of the second element. */
static bool null_leads_there(struct pointer_search search, struct type target)
{
    struct member member;
    if (!search.is_argument)
        return search.address < type_size(target) || !type_is_struct(target);
    return search.address == type_size(target) ||
           (type_member_at(target, search.address, &member) &&
            (member.offset == search.address || type_is_struct(member.type)));
}

/* Gives the path from the object to the pointer, as ".next->name"; or NULL. */
static const char *find_pointer(struct pointer_search search, struct type type, struct range bytes,
                                int depth) // NOLINT(misc-no-recursion)
{
    size_t each = type_is_reference(type) ? sizeof(void *) : type_size(type);
    for (size_t at = 0; each != 0 && at < min_size(range_length(bytes), BYTES_SEARCHED);
         at += sizeof(void *)) {
        struct piece cell = type_piece_at(type, at % each, sizeof(void *));
        uintptr_t pointer = 0;
        if (!(type_is_pointer(cell.type) || type_is_reference(cell.type)) ||
            !memory_read(&pointer, bytes.start + at, sizeof pointer))
            continue;
        struct type target = type_inner(cell.type);
        if (range_holds(search.values, pointer) &&
            (pointer != 0 || null_leads_there(search, target)))
            return cell.path;
        struct block_facts block;
        struct range pointee = {pointer, pointer + type_size(target)};
        if (pointer == 0 || depth == 0)
            continue;
        if (memory_block(pointer, &block) && block.address == pointer)
            pointee.end = pointer + block.size;
        const char *path = find_pointer(search, target, pointee, depth - 1);
        if (path != NULL)
            return string_format(path[0] == '.' ? "%s->%s" : "%s[...]%s", cell.path,
                                 path + (path[0] == '.'));
    }
    return NULL;
}

static const char *search_variable(const struct variable *variable, struct pointer_search search,
                                   int depth)
{
    struct range bytes = {variable->start, variable->start + max_size(variable->size, 1)};
    if (!variable->in_memory)
        return variable->type == VALUE_POINTER && range_holds(search.values, variable->start)
                   ? variable->name
                   : NULL;
    const char *path = find_pointer(search, variable->declared, bytes, depth);
    return path != NULL ? string_format("%s%s", or_empty(variable->name), path) : NULL;
}

const char *frames_find_pointer(const struct variable *variable, struct range values)
{
    return search_variable(variable, (struct pointer_search){.values = values}, 1);
}

struct element frames_element_at(const struct stack *stack, uintptr_t address)
{
    struct block_facts block;
    bool in_heap = memory_block(address, &block);
    const struct stack *alloc = in_heap ? stack_of_allocation(block.alloc_stack, -1) : NULL;
    if (alloc != NULL && alloc->allocation.element.size != 0)
        return alloc->allocation.element;
    for (size_t i = stack->lead; i < stack->count; i++) {
        struct variables variables = stack->locations[i].owner == OWNER_USER
                                         ? frames_variables(stack, i)
                                         : (struct variables){0};
        for (const struct variable *each = variables.each; each < variables.each + variables.count;
             each++) {
            /* A caller's pointer to a block has the type that the block was made for. */
            if (in_heap && i > stack->lead && each->element.size != 0 &&
                each->type == VALUE_POINTER && value_read(each).bits == block.address)
                return each->element;
            if (!type_is_array(each->declared) || address - each->start >= max_size(each->size, 1))
                continue;
            /* Rows of variable length have no size. */
            struct type row = type_inner(each->declared);
            return each->element.size != 0 ? each->element
                                           : (struct element){ELEMENT_ROW, .type = row};
        }
    }
    return (struct element){0};
}

/* The nearest variable that accounts for the address decides. */
bool frames_show_a_number(const struct stack *fault, uintptr_t address, bool is_argument)
{
    struct variables variables = frames_variables(fault, fault->lead);
    struct pointer_search search = {{0, 1}, address, is_argument};
    for (const struct variable *each = variables.each; each < variables.each + variables.count;
         each++) {
        struct value value = value_read(each);
        bool is_pointer =
            value.state == VALUE_KNOWN && each->element.size != 0 && each->type == VALUE_POINTER;
        if (is_pointer ? value.bits != 0 && address - value.bits < POINTER_REACH
                       : is_argument && value.state == VALUE_KNOWN && value.bits == address)
            return true;
        if (search_variable(each, search, POINTERS_FOLLOWED) != NULL)
            return false;
    }
    return is_argument && variables.count > 0;
}
