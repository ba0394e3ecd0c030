#include "explainer/source/statement.h"

#include "explainer/source/macros.h"
#include "explainer/source/operand.h"
#include "explainer/source/origins.h"
#include "explainer/source/source.h"
#include "explainer/source/subscripts.h"
#include "explainer/source/variables.h"
#include "protocol/libc.h"

#include <dwarf.h>

/* The user's own functions and macros must not get the blame for what a library function did. */
static bool may_call_library(struct scope *scope, const struct token *word)
{
    if (word->class != TOKEN_WORD || !token_is(word + 1, "(") ||
        token_is(token_skip(word + 1), "{") ||
        token_is(word, "if for while switch return sizeof else do assert"))
        return false;
    Dwarf_Die function;
    struct token_range macro = macro_definition(scope, word);
    return macro.first == macro.end &&
           !(operand_function(scope, word, &function) && dwarf_hasattr(&function, DW_AT_low_pc));
}

static void add_callee(struct statement *into, const struct token *word)
{
    const char *name = source_word(word);
    size_t index = 0;
    while (index < LINE_CALLEES - 1 && into->callees[index] != NULL && into->callees[index] != name)
        index++;
    into->callees[index] = name;
}

static void read_arguments(struct scope *scope, const struct token *call, struct statement *into)
{
    const char *name = source_word(call);
    if (!libc_has_role(name, LIBC_SCAN_FORMAT) &&
        (!libc_has_role(name, LIBC_PRINT_FORMAT) || into->formatter != NULL))
        return;
    const unsigned char *roles = libc_find(name)->roles;
    size_t first = 1;
    for (; *roles != LIBC_SCAN_FORMAT && *roles != LIBC_PRINT_FORMAT; roles++)
        first++;
    into->formatter = name;
    for (size_t i = 0; i < LINE_ARGUMENTS; i++) {
        struct token_range argument = tokens_of_argument(call + 1, first + i);
        struct operand operand = operand_read(scope, argument.first);
        into->arguments[i].text = source_quote(argument);
        into->arguments[i].type =
            operand.range.end == argument.end ? operand.type : (struct type){0};
    }
}

/* What is given a value that depends on its old one, if `token` does that; or nothing. */
static struct token_range find_updated(struct scope *scope, const struct token *token)
{
    if (token_is(token, "++ --") && !token_ends_operand(token - 1))
        return operand_read(scope, token + 1).range;
    struct token_range target = {token_start_of_postfix(token), token};
    if (token_is(token, "++ --"))
        return target;
    target.first -= token_is(target.first - 1, "*") && !token_ends_operand(target.first - 2);
    bool repeats = token_is(token, "=") &&
                   source_quote(target) == source_quote(operand_read(scope, token + 1).range);
    return repeats || !token_is(token, "=") ? target : (struct token_range){token, token};
}

static void note_accumulator(struct statement *into, struct token_range updated)
{
    struct token_range pointer = {updated.first, updated.first};
    for (const struct token *each = updated.first; each < updated.end; each = token_skip(each))
        if (token_is(each, "[ ->"))
            pointer.end = each;
    if (token_is(updated.first, "*"))
        pointer = (struct token_range){updated.first + 1, updated.end};
    if (pointer.first < pointer.end)
        into->accumulator = source_quote(pointer);
}

static bool is_followed_call(const struct token *word)
{
    if (word->class != TOKEN_WORD || !token_ends_operand(word) || !token_opens(word + 1, "("))
        return false;
    const struct token *after = token_skip(word + 1);
    return token_is(after, "->") ||
           (token_is(word, "strtok strtok_r strsep strchr strrchr strstr strpbrk getenv") &&
            token_is(word - 1, "( , *") && !token_is(word - 2, "if while") &&
            token_is(after, ", ) + ="));
}

static bool is_whole_struct(struct scope *scope, const struct token *token)
{
    struct operand operand = operand_read(scope, token);
    return operand.loads > 0 && type_is_struct(operand.type) &&
           !token_is(operand.range.end + token_is(operand.range.end, ")"), ".") &&
           !operand_is_addressed(operand.range) && !operand_is_measured(operand.range);
}

void statement_explain(struct scope *scope, struct running running, struct token_range range,
                       struct statement *into)
{
    into->is_optimised = scope_is_optimised(scope);
    into->is_cxx = scope_is_cxx(scope);
    into->undeclared = origins_undeclared_function(scope, range);
    variables_list(scope, running, range, into);
    subscripts_list(scope, running, range, into);
    for (const struct token *token = range.first; token < range.end; token++) {
        into->follows_whole_struct |= is_whole_struct(scope, token);
        if (may_call_library(scope, token)) {
            add_callee(into, token);
            read_arguments(scope, token, into);
        }
        if (is_followed_call(token))
            into->followed_call = source_word(token);
        if (token_is(token, "=") && token_is(token + 2, ";") &&
            !token_is(token - 2, "( int size_t")) {
            into->stores_zero |= token_is(token + 1, "0");
            into->stores_terminator |= token_is(token + 1, "'\\0'");
        }
        if (token_is(token, "++ -- += -= *= /= |= ^= ="))
            note_accumulator(into, find_updated(scope, token));
    }
}
