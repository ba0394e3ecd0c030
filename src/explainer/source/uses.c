#include "explainer/source/uses.h"

#include "explainer/source/operand.h"

#include <dwarf.h>

#define OPERATORS "+ - * / % += -= *= /= %= < > <= >= == != && || !"

static bool starts_operand(const struct token *token)
{
    return token->class == TOKEN_WORD
               ? !token_is(token - 1, ". ->")
               : token_is(token, "* ( ++ --") && !token_ends_operand(token - 1);
}

static bool is_volatile_variable(struct scope *scope, const struct token *word)
{
    Dwarf_Die variable;
    if (token_is(word - 1, "*") || !operand_variable(scope, word, &variable))
        return false;
    struct type type = type_of(&variable);
    return type.has_entry && dwarf_tag(&type.entry) == DW_TAG_volatile_type;
}

static bool is_used(struct scope *scope, struct token_range operand, struct token_range statement)
{
    const struct token *before = operand.first - 1;
    /* `*from++` steps the pointer, and `from->count++` the value. */
    bool stepped = token_is(operand.first, "++ --") ||
                   (token_is(operand.end - 1, "++ --") && !token_is(operand.first, "*"));
    bool tested = token_is(before, "(") && token_is(before - 1, "if while switch") &&
                  token_is(operand.end, ")");
    bool printed = token_is(before, ",") && span_find(statement, "printf fprintf") != statement.end;
    bool handed_over = token_is(operand.end, ";") &&
                       (token_is(before, "return") ||
                        (token_is(before, "=") && is_volatile_variable(scope, before - 1)));
    return stepped || tested || printed || handed_over || token_is(before, OPERATORS) ||
           token_is(operand.end, OPERATORS);
}

bool uses_are_evident(struct scope *scope, struct token_range statement)
{
    bool any = false;
    for (const struct token *token = statement.first; token < statement.end; token++) {
        struct operand operand = operand_read(scope, token);
        if (!starts_operand(token) || operand.loads == 0 || operand_is_measured(operand.range) ||
            operand_is_addressed(operand.range))
            continue;
        bool stored = token_is(operand.range.end, "=");
        if (type_is_struct(operand.type) || (stored && operand.is_bit_field) ||
            (!stored && !is_used(scope, operand.range, statement)))
            return false;
        any |= !stored;
        token = operand.range.end - 1;
    }
    return any;
}
