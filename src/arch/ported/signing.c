#include "arch/ported/signing.h"

#include <dwarf.h>
#include <limits.h>

enum { KIND_BITS = 0xC0, MORE_DIGITS = 0x80 };

/* What follows each operation: a byte, a number in LEB128, or such a number and so many bytes. */
static const char operands[][sizeof "bbbb"] = {
    [DW_CFA_advance_loc1] = "b",     [DW_CFA_advance_loc2] = "bb",
    [DW_CFA_advance_loc4] = "bbbb",  [DW_CFA_offset_extended] = "nn",
    [DW_CFA_restore_extended] = "n", [DW_CFA_undefined] = "n",
    [DW_CFA_same_value] = "n",       [DW_CFA_register] = "nn",
    [DW_CFA_def_cfa] = "nn",         [DW_CFA_def_cfa_register] = "n",
    [DW_CFA_def_cfa_offset] = "n",   [DW_CFA_def_cfa_expression] = "*",
    [DW_CFA_expression] = "n*",      [DW_CFA_offset_extended_sf] = "nn",
    [DW_CFA_def_cfa_sf] = "nn",      [DW_CFA_def_cfa_offset_sf] = "n",
    [DW_CFA_val_offset] = "nn",      [DW_CFA_val_offset_sf] = "nn",
    [DW_CFA_val_expression] = "n*",  [DW_CFA_GNU_args_size] = "n",
};

static uint8_t take_byte(struct range *rules)
{
    return rules->start < rules->end ? *(const uint8_t *)rules->start++ : 0;
}

static size_t take_number(struct range *rules)
{
    size_t number = 0;
    uint8_t digit = MORE_DIGITS;
    for (size_t weight = 1; digit & MORE_DIGITS; weight *= MORE_DIGITS) {
        digit = take_byte(rules);
        number += digit % MORE_DIGITS * weight;
    }
    return number;
}

static uint8_t take_operation(struct range *rules)
{
    uint8_t operation = take_byte(rules);
    const char *operand = operation < COUNT_OF(operands)             ? operands[operation]
                          : (operation & KIND_BITS) == DW_CFA_offset ? "n"
                                                                     : "";
    for (; *operand != '\0'; operand++) {
        size_t number = *operand == 'b' ? take_byte(rules) : take_number(rules);
        if (*operand == '*')
            rules->start += min_size(number, range_length(*rules));
    }
    return operation;
}

uint64_t signing_hide(struct range *rules, uintptr_t address, uint64_t word)
{
    if (address >= rules->end)
        return word;
    while (rules->start < address)
        take_operation(rules);
    for (struct range rest = *rules; rest.start < min_size(address + sizeof word, rest.end);) {
        size_t place = rest.start - address;
        if (take_operation(&rest) == DW_CFA_AARCH64_negate_ra_state)
            word &= ~((uint64_t)UINT8_MAX << place * CHAR_BIT);
    }
    return word;
}
