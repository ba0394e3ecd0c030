#include "explainer/source/loads.h"

#include "explainer/source/macros.h"
#include "explainer/source/operand.h"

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

static bool is_reached(const struct scope *scope, const struct token *token)
{
    return token->line != scope->line ? token->line < scope->line : token->column <= scope->column;
}

/* Whether the load lies in the span, and not in an index, a call or a sum in brackets there. */
static bool is_outermost_load(struct scope *scope, struct span span)
{
    if (scope->column == 0)
        return true;
    for (const struct token *open = span.first; open < span.end; open++) {
        const struct token *close = open + open->partner;
        if (close > open && is_reached(scope, open + 1) && !is_reached(scope, close) &&
            (token_is(open, "[") || open[-1].class == TOKEN_WORD ||
             operand_read(scope, open + 1).span.end != close))
            return false;
    }
    return is_reached(scope, span.first) && !is_reached(scope, span.end + 1);
}

static const struct token *start_of_assignment(const struct token *equals)
{
    const struct token *start = equals;
    while (!token_ends_statement(start - 1) && !token_is(start - 1, ", : ( ["))
        start += start[-1].partner < 0 ? start[-1].partner - 1 : -1;
    return start;
}

/* `*from++` steps the pointer, and `from->count++` the value. */
static bool is_stepped(struct span span)
{
    return token_is(span.first, "++ --") ||
           (token_is(span.end - 1, "++ --") && span_find(span, "*") == span.end);
}

/* Whether `equals` ends a plain assignment, whose value is not used. */
static bool is_plain_assignment(const struct token *equals, const struct token *end)
{
    return token_is(equals, "=") && token_is(end, "; ,") &&
           !token_is(start_of_assignment(equals) - 1, "( [");
}

static bool stores_in_memory(struct scope *scope, const struct token *equals)
{
    const struct token *start = start_of_assignment(equals);
    Dwarf_Die variable;
    int line = 0;
    /* After a comma, `*next = ` may declare a pointer. */
    if (token_is(start - 1, ",") && operand_variable(scope, equals - 1, &variable) &&
        dwarf_decl_line(&variable, &line) == 0 && line == equals[-1].line)
        return false;
    return operand_read(scope, start).span.end == equals && equals - start > 1;
}

/* Whether all that is ever done with the local's value is to store it in memory, as in a swap. */
static bool is_only_passed_on(struct scope *scope, const struct token *word)
{
    Dwarf_Die variable;
    const struct token *declaration =
        operand_variable(scope, word, &variable) ? operand_declaration(&variable, word) : NULL;
    if (declaration == NULL)
        return false;
    bool passed_on = false;
    for (const struct token *each = declaration + 1; token_is_in_reach_of(each, declaration);
         each++) {
        if (!token_equals(each, word) || token_is(each - 1, ". ->") ||
            (token_is(each + 1, "=") && !token_is(each - 1, "*")))
            continue;
        if (!is_plain_assignment(each - 1, each + 1) || !stores_in_memory(scope, each - 1))
            return false;
        passed_on = true;
    }
    return passed_on;
}

static bool is_copy(struct scope *scope, const struct token *equals)
{
    struct operand from = operand_read(scope, equals + 1);
    return is_plain_assignment(equals, from.span.end) && from.loads > 0 && !is_stepped(from.span) &&
           (stores_in_memory(scope, equals) || type_size(from.type) == 1 ||
            is_only_passed_on(scope, equals - 1)) &&
           is_outermost_load(scope, (struct span){start_of_assignment(equals), from.span.end});
}

/* Whether a macro's body assigns, and has no call, test or arithmetic. */
static bool only_assigns(struct span body)
{
    bool assigns = false;
    for (const struct token *token = body.first; token < body.end; token++) {
        bool calls = token->class == TOKEN_WORD && token_is(token + 1, "(") &&
                     !token_is(token, "typeof __typeof__") &&
                     !(token_is(token, "while") && token_is(token + 2, "0"));
        bool is_unary = token_is(token, "* &") && !token_ends_operand(token - 1);
        if (calls ||
            (token->class == TOKEN_MARK && !is_unary && !token_is(token, "( ) [ ] { } . -> = , ;")))
            return false;
        assigns |= token_is(token, "=");
    }
    return assigns;
}

/* As `SWAP(a[i], a[j]);`. */
static bool is_copying_macro(struct scope *scope, const struct token *name)
{
    struct span call = {name, token_skip(name + 1)};
    if (!token_ends_statement(name - 1) || !token_is(call.end, ";") ||
        (scope->column != 0 && (!is_reached(scope, name) || is_reached(scope, call.end))))
        return false;
    for (const struct token *before = name + 1; before < call.end - 1;) {
        const struct token *end = span_find((struct span){before + 1, call.end - 1}, ",");
        struct span argument = operand_read(scope, before + 1).span;
        if (argument.end != end || is_stepped(argument) || span_find(argument, "(") != end)
            return false;
        before = end;
    }
    struct span definition = macro_definition(scope, name);
    return only_assigns((struct span){token_skip(definition.first), definition.end});
}

bool loads_only_copy(struct scope *scope, struct span statement)
{
    for (const struct token *token = statement.first; token < statement.end; token++)
        if ((token_is(token, "=") && is_copy(scope, token)) ||
            (token->class == TOKEN_WORD && token_opens(token + 1, "(") &&
             is_copying_macro(scope, token)))
            return true;
    return false;
}
