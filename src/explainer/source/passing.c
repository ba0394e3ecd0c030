#include "explainer/source/passing.h"

#include "explainer/debug/declarations.h"
#include "explainer/debug/entries.h"
#include "explainer/source/loops.h"
#include "explainer/source/operand.h"
#include "explainer/source/source.h"
#include "explainer/support/strings.h"
#include "protocol/libc.h"

#include <dwarf.h>

static int first_line_of(struct scope *scope)
{
    int line = INT32_MAX;
    if (scope_function(scope) != NULL)
        dwarf_decl_line(scope_function(scope), &line);
    return line;
}

static bool find_parameter(Dwarf_Die *function, size_t index, Dwarf_Die *parameter)
{
    EACH_CHILD (*parameter, function)
        if (dwarf_tag(parameter) == DW_TAG_formal_parameter && index-- == 0)
            return true;
    return false;
}

/* The line on which a function gives a parameter a new value, and does not just move it along. */
static uint32_t assigning_line(struct scope *function, const char *name)
{
    const struct token *body = source_statement(function).first;
    if (body == NULL)
        return 0;
    while (body->class != TOKEN_EDGE && !token_is(body, "{"))
        body++;
    for (const struct token *each = body; each < token_skip(body); each++) {
        struct loop_text loop;
        if (token_is(each, name) && token_is(each + 1, "=") && !token_is(each - 1, "* . ->") &&
            !token_is(each + 2, "NULL nullptr 0") && !loop_around(each, &loop))
            return (uint32_t)each->line;
    }
    return 0;
}

static struct passing assigner_of(struct scope *scope, const struct token *call,
                                  const struct token *argument)
{
    struct declared callee;
    Dwarf_Die parameter;
    size_t index = 0;
    for (const struct token *each = call + 2; each < argument; each = token_skip(each))
        index += token_is(each, ",");
    if (!declarations_find_function(scope, source_word(call), &callee) ||
        !find_parameter(&callee.variable, index, &parameter) ||
        !type_is_pointer(type_of(&parameter)))
        return (struct passing){0};
    const char *name = or_empty(string_keep(dwarf_diename(&parameter)));
    uint32_t line = assigning_line(&callee.scope, name);
    return line != 0 ? (struct passing){source_word(call), (uint32_t)call->line, name, line}
                     : (struct passing){0};
}

struct passing passing_to_assigner(struct scope *scope, const struct token *end, const char *name)
{
    int first_line = first_line_of(scope);
    for (const struct token *each = end - 1; each->class != TOKEN_EDGE && each->line >= first_line;
         each--) {
        if (each->class != TOKEN_WORD || token_is(each - 1, ". ->"))
            continue;
        struct token_range mention = operand_read(scope, each).range;
        if (source_quote(mention) != name)
            continue;
        if (token_is(mention.end, "=") || token_is(each - 1, "&"))
            break;
        const struct token *call = token_is(each - 1, "( ,") && token_is(mention.end, ", )")
                                       ? token_call_around(each)
                                       : NULL;
        /* As in `list = insert(list, 5)`. */
        if (call != NULL && token_is(call - 1, "= return"))
            break;
        struct passing passing =
            call != NULL ? assigner_of(scope, call, each) : (struct passing){0};
        if (passing.function != NULL)
            return passing;
    }
    return (struct passing){0};
}

struct passing passing_to_reader(struct scope *scope, const struct token *end, const char *name)
{
    int first_line = first_line_of(scope);
    for (const struct token *each = end - 1; each->class != TOKEN_EDGE && each->line >= first_line;
         each--) {
        if (!token_is(each, name) || token_is(each - 1, ". ->") ||
            operand_is_measured((struct token_range){each, each + 1}))
            continue;
        const struct token *after = operand_read(scope, each).range.end;
        if (token_is(after, "="))
            break;
        const struct token *call = token_call_around(each);
        const char *function = source_word(call);
        if (!token_is(after - 2, ". ->") && libc_has_trait(function, LIBC_INPUT) &&
            libc_has_role(function, LIBC_WRITES))
            return (struct passing){function, .line = (uint32_t)call->line};
    }
    return (struct passing){0};
}

/* How many of these tokens may change the variable; `last` is then the last. */
static size_t count_changes(struct token_range range, const char *name, const struct token **last)
{
    size_t count = 0;
    for (const struct token *each = range.first; each < range.end; each++) {
        if (token_is(each, name) && !token_is(each - 1, ". ->") &&
            (token_assigns(each + 1) || token_is(each - 1, "& ++ --"))) {
            *last = each;
            count++;
        }
    }
    return count;
}

/* Whether every path to `end` that starts before the assignment passes through it. */
static bool surely_ran(const struct token *target, const struct token *end)
{
    const struct token *start = target;
    while (!token_ends_statement(start - 1))
        start--;
    const struct token *each = start;
    while (each < end && each->partner >= 0 && token_skip(each) <= end)
        each = token_skip(each);
    return token_is(start - 1, "; { }") && (each == end || each->partner > 0);
}

const struct token *passing_last_value(struct scope *scope, const struct token *end,
                                       const char *name, bool *is_sure)
{
    const struct token *first = end;
    const struct token *target = NULL;
    struct loop_text loop;
    struct type cast;
    for (int line = first_line_of(scope); first[-1].class != TOKEN_EDGE && first[-1].line >= line;)
        first--;
    size_t repeated = loop_around(end, &loop) ? count_changes(loop.repeated, name, &target) : 0;
    if (repeated == 0)
        count_changes((struct token_range){first, end}, name, &target);
    *is_sure = target != NULL && target < end && surely_ran(target, end);
    if (repeated > 1 || target == NULL || !token_is(target + 1, "=") ||
        (repeated == 0 && !*is_sure))
        return NULL;
    return operand_type_name(scope, target + 2, &cast) ? token_skip(target + 2) : target + 2;
}
