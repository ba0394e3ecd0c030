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
            found.each = granted(reallocarray(found.each, found.count + 1, sizeof variable));
            found.each[found.count++] = variable;
        }
    }
    return found;
}

struct search {
    uintptr_t address;
    bool is_argument;
};

/* An argument that is made from NULL is the address of a member, or of the second element. */
static bool null_leads_there(struct search search, struct type target)
{
    struct member member;
    if (!search.is_argument)
        return search.address < type_size(target) || !type_is_struct(target);
    return search.address == type_size(target) ||
           (type_member_at(target, search.address, &member) &&
            (member.offset == search.address || type_is_struct(member.type)));
}

static bool holds_null(struct search search, struct type type, struct range bytes,
                       int depth) // NOLINT(misc-no-recursion)
{
    size_t each = type_size(type);
    for (size_t at = 0; each != 0 && at < min_size(range_length(bytes), BYTES_SEARCHED);
         at += sizeof(void *)) {
        struct type cell = type_piece_at(type, at % each, sizeof(void *)).type;
        uintptr_t pointer = 0;
        if (!type_is_pointer(cell) || !memory_read(&pointer, bytes.start + at, sizeof pointer))
            continue;
        struct type target = type_inner(cell);
        struct block_facts block;
        struct range pointee = {pointer, pointer + type_size(target)};
        if (pointer != 0 && depth > 0 && memory_block(pointer, &block) && block.address == pointer)
            pointee.end = pointer + block.size;
        if (pointer == 0 ? null_leads_there(search, target)
                         : depth > 0 && holds_null(search, target, pointee, depth - 1))
            return true;
    }
    return false;
}

/* The nearest variable that accounts for the address decides. */
bool frames_show_a_number(const struct stack *fault, uintptr_t address, bool is_argument)
{
    struct variables variables = frames_variables(fault, fault->lead);
    struct search search = {address, is_argument};
    for (const struct variable *each = variables.each; each < variables.each + variables.count;
         each++) {
        struct value value = value_read(each);
        bool is_pointer =
            value.state == VALUE_KNOWN && each->element.size != 0 && each->type == VALUE_POINTER;
        if (is_pointer ? value.bits != 0 && address - value.bits < POINTER_REACH
                       : is_argument && value.state == VALUE_KNOWN && value.bits == address)
            return true;
        if (each->in_memory ? holds_null(search, each->declared,
                                         (struct range){each->start, each->start + each->size},
                                         POINTERS_FOLLOWED)
                            : is_pointer && value.bits == 0)
            return false;
    }
    return is_argument && variables.count > 0;
}
