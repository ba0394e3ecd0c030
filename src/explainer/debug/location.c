#include "explainer/debug/location.h"

#include <dwarf.h>

struct result {
    bool known, in_memory;
    uint64_t number;
};

static struct result from_register(const struct frame *frame, uint64_t number, uint64_t offset,
                                   bool in_memory)
{
    if (number >= FRAME_REGISTERS || (frame->known >> number & 1) == 0)
        return (struct result){0};
    return (struct result){true, in_memory, frame->registers[number] + offset};
}

static struct result evaluate(struct scope *scope, struct running running, Dwarf_Die *entry,
                              unsigned name);

static struct result from_frame_base(struct scope *scope, struct running running, uint64_t offset)
{
    struct result base = {0};
    for (size_t i = 0; i < scope->depth; i++)
        if (dwarf_tag(&scope->nest[i]) == DW_TAG_subprogram)
            base = evaluate(scope, running, &scope->nest[i], DW_AT_frame_base);
    return (struct result){base.known, true, base.number + offset};
}

static struct result operate(struct scope *scope, struct running running,
                             Dwarf_Attribute *attribute, const Dwarf_Op *operation)
{
    unsigned code = operation->atom;
    Dwarf_Attribute indexed;
    Dwarf_Addr address = operation->number;
    if (code >= DW_OP_reg0 && code <= DW_OP_reg31)
        return from_register(running.frame, code - DW_OP_reg0, 0, false);
    if (code >= DW_OP_breg0 && code <= DW_OP_breg31)
        return from_register(running.frame, code - DW_OP_breg0, operation->number, true);
    if (code >= DW_OP_lit0 && code <= DW_OP_lit31)
        return (struct result){true, true, code - DW_OP_lit0};
    if (code >= DW_OP_const1u && code <= DW_OP_consts)
        return (struct result){true, true, operation->number};
    if (code == DW_OP_call_frame_cfa)
        return (struct result){running.frame->cfa != 0, true, running.frame->cfa};
    if (code == DW_OP_fbreg && dwarf_whatattr(attribute) != DW_AT_frame_base)
        return from_frame_base(scope, running, operation->number);
    if (code == DW_OP_addr ||
        (code == DW_OP_addrx && dwarf_getlocation_attr(attribute, operation, &indexed) == 0 &&
         dwarf_formaddr(&indexed, &address) == 0))
        return (struct result){address != 0, true, address + running.bias};
    return (struct result){0};
}

static struct result evaluate(struct scope *scope, struct running running, Dwarf_Die *entry,
                              unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Op *operations = NULL;
    size_t count = 0;
    if (dwarf_attr_integrate(entry, name, &attribute) == NULL ||
        dwarf_getlocation_addr(&attribute, scope->address, &operations, &count, 1) != 1)
        return (struct result){0};
    bool is_value = count == 2 && operations[1].atom == DW_OP_stack_value;
    bool is_global =
        count == 1 && (operations->atom == DW_OP_addr || operations->atom == DW_OP_addrx);
    if ((count != 1 && !is_value) || (is_global && scope_is_optimised(scope)))
        return (struct result){0};
    struct result result = operate(scope, running, &attribute, operations);
    result.in_memory &= !is_value;
    return result;
}

bool location_find(struct scope *scope, struct running running, Dwarf_Die *entry,
                   struct variable *variable)
{
    struct result result = evaluate(scope, running, entry, DW_AT_location);
    Dwarf_Attribute constant;
    Dwarf_Word number = 0;
    if (dwarf_formudata(dwarf_attr_integrate(entry, DW_AT_const_value, &constant), &number) == 0)
        result = (struct result){true, false, number};
    variable->start = result.number;
    variable->in_memory = result.in_memory;
    return result.known;
}
