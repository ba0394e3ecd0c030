#include "explainer/debug/variable.h"

#include "explainer/program/memory.h"

#include <dwarf.h>

/* Runs one of DWARF's expressions, if it keeps to the operations that plain variables need. Those
 * never have more than a number and a constant to work on. */
struct machine {
    struct scope *scope;
    struct running running;
    Dwarf_Attribute attribute;
    uint64_t stack[2];
    size_t depth;
    bool in_memory;
};

static bool run(struct machine *machine, Dwarf_Die *entry, unsigned name);

static bool push(struct machine *machine, uint64_t number)
{
    if (machine->depth == COUNT_OF(machine->stack))
        return false;
    machine->stack[machine->depth++] = number;
    return true;
}

static bool push_register(struct machine *machine, uint64_t number, uint64_t offset)
{
    const struct frame *frame = machine->running.frame;
    return number < FRAME_REGISTERS && (frame->known >> number & 1) != 0 &&
           push(machine, frame->registers[number] + offset);
}

static bool push_frame_base(struct machine *machine, uint64_t offset)
{
    struct machine base = {machine->scope, .running = machine->running};
    return dwarf_whatattr(&machine->attribute) != DW_AT_frame_base && machine->scope->depth > 1 &&
           run(&base, &machine->scope->nest[1], DW_AT_frame_base) &&
           push(machine, base.stack[0] + offset);
}

/* 0 unless the operation gives an address in the file. */
static uint64_t address_in(Dwarf_Attribute *attribute, const Dwarf_Op *operation)
{
    Dwarf_Attribute indexed;
    Dwarf_Addr address = operation->atom == DW_OP_addr ? operation->number : 0;
    if (operation->atom == DW_OP_addrx &&
        dwarf_getlocation_attr(attribute, operation, &indexed) == 0)
        dwarf_formaddr(&indexed, &address);
    return address;
}

static bool change_top(struct machine *machine, const Dwarf_Op *operation)
{
    uint64_t *top = &machine->stack[machine->depth - 1];
    switch (operation->atom) {
    case DW_OP_stack_value:
        machine->in_memory = false;
        return true;
    case DW_OP_deref:
        return memory_read(top, *top, sizeof(void *));
    case DW_OP_plus_uconst:
        *top += operation->number;
        return true;
    case DW_OP_plus:
    case DW_OP_minus:
        machine->stack[0] += operation->atom == DW_OP_plus ? *top : -*top;
        return --machine->depth == 1;
    default:
        return false;
    }
}

static bool operate(struct machine *machine, const Dwarf_Op *operation)
{
    unsigned code = operation->atom;
    uint64_t address = address_in(&machine->attribute, operation);
    if (code >= DW_OP_reg0 && code <= DW_OP_reg31) {
        machine->in_memory = false;
        return push_register(machine, code - DW_OP_reg0, 0);
    }
    if (code >= DW_OP_breg0 && code <= DW_OP_breg31)
        return push_register(machine, code - DW_OP_breg0, operation->number);
    if (code >= DW_OP_lit0 && code <= DW_OP_lit31)
        return push(machine, code - DW_OP_lit0);
    if (code >= DW_OP_const1u && code <= DW_OP_consts)
        return push(machine, operation->number);
    if (code == DW_OP_call_frame_cfa)
        return machine->running.frame->cfa != 0 && push(machine, machine->running.frame->cfa);
    if (code == DW_OP_fbreg)
        return push_frame_base(machine, operation->number);
    if (address != 0)
        return push(machine, address + machine->running.bias);
    return machine->depth > 0 && change_top(machine, operation);
}

static bool run(struct machine *machine, Dwarf_Die *entry, unsigned name)
{
    Dwarf_Op *operations = NULL;
    size_t count = 0;
    if (dwarf_attr_integrate(entry, name, &machine->attribute) == NULL ||
        dwarf_getlocation_addr(&machine->attribute, machine->scope->address, &operations, &count,
                               1) != 1)
        return false;
    machine->in_memory = true;
    for (size_t i = 0; i < count; i++)
        if (!operate(machine, &operations[i]))
            return false;
    return machine->depth == 1;
}

void variable_describe(struct variable *variable, const char *name, struct type type)
{
    variable->name = name;
    variable->type = type_value(type);
    variable->size = type_size(type);
    variable->declared = type;
    variable->element = type_element(type);
}

uint64_t variable_global_address(Dwarf_Die *entry)
{
    Dwarf_Attribute attribute;
    Dwarf_Op *operations = NULL;
    size_t count = 0;
    bool is_plain = dwarf_attr_integrate(entry, DW_AT_location, &attribute) != NULL &&
                    dwarf_getlocation(&attribute, &operations, &count) == 0 && count == 1;
    return is_plain ? address_in(&attribute, operations) : 0;
}

bool variable_locate(struct scope *scope, struct running running, Dwarf_Die *entry,
                     struct variable *variable)
{
    struct machine machine = {scope, .running = running};
    Dwarf_Attribute constant;
    Dwarf_Word number = 0;
    if (dwarf_formudata(dwarf_attr_integrate(entry, DW_AT_const_value, &constant), &number) == 0) {
        variable->start = number;
        return true;
    }
    bool known = run(&machine, entry, DW_AT_location);
    variable->start = machine.stack[0];
    variable->in_memory = machine.in_memory;
    return known && (variable_global_address(entry) == 0 || !scope_is_optimised(scope));
}
