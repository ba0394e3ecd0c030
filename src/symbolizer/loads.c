#include "symbolizer/loads.h"

#include "symbolizer/operand.h"

/* Larger structs are not passed in registers. */
enum { SMALL_STRUCT = 16 };

static bool starts_operand(const struct token *token)
{
    if (token->class == TOKEN_WORD)
        return !token_is(token - 1, ". ->");
    /* A bracket before a star may be a cast's. */
    return token_is(token, "* (") &&
           (!token_ends_operand(token - 1) || (token_is(token - 1, ")") && token_is(token, "*")));
}

static bool is_used_whole(struct span span)
{
    while (token_is(span.end, ")") && token_is(span.first - 1, "(") &&
           !token_ends_operand(span.first - 2))
        span = (struct span){span.first - 1, span.end + 1};
    return !token_is(span.end, ".") && !operand_is_addressed(span);
}

/* Whether a struct that is given the value at `token` may get it straight from memory. */
static bool may_copy_from(struct scope *scope, const struct token *token)
{
    struct type cast;
    Dwarf_Die function;
    if (operand_type_name(scope, token, &cast))
        token = token_skip(token);
    return !token_is(token, "{") && !operand_function(scope, token, &function);
}

static bool copies_struct(struct scope *scope, const struct operand *operand)
{
    if (!type_is_struct(operand->type) || !is_used_whole(operand->span))
        return false;
    if (token_is(operand->span.end, "="))
        return may_copy_from(scope, operand->span.end + 1);
    return operand->loads > 0;
}

static bool returns_struct(struct scope *scope, const struct token *token)
{
    Dwarf_Die *function = scope_function(scope);
    return token_is(token, "return") && function != NULL && type_is_struct(type_of(function)) &&
           may_copy_from(scope, token + 1);
}

bool loads_may_be_unset(struct scope *scope, struct span statement)
{
    bool loads_scalar = false;
    bool could_hide_one = false;
    for (const struct token *token = statement.first; token < statement.end; token++) {
        if (returns_struct(scope, token))
            return true;
        if (!starts_operand(token))
            continue;
        struct operand operand = operand_read(scope, token);
        if (operand_is_measured(operand.span))
            continue;
        if (copies_struct(scope, &operand) ||
            (operand.is_bit_field && token_is(operand.span.end, "= |= &=")))
            return true;
        bool stored = token_is(operand.span.end, "=") || operand_is_addressed(operand.span);
        struct type inner = type_inner(operand.type);
        could_hide_one |= type_is_struct(inner) &&
                          (type_size(inner) <= SMALL_STRUCT || type_has_bit_field(inner));
        loads_scalar |= operand.loads > (unsigned)stored;
    }
    return could_hide_one && !loads_scalar;
}
