#include "explainer/source/losing.h"

#include "explainer/source/operand.h"
#include "explainer/source/source.h"
#include "explainer/support/names.h"
#include "explainer/support/strings.h"

/* NULL unless there is exactly one. */
static const struct token *find_only(struct token_range range, const char *choices)
{
    const struct token *found = NULL;
    for (const struct token *each = range.first; each < range.end; each++) {
        if (!token_is(each, choices))
            continue;
        if (found != NULL)
            return NULL;
        found = each;
    }
    return found;
}

static struct holder_text holder_from(struct scope *scope, const struct token *start,
                                      const char *ends)
{
    struct operand operand = operand_read(scope, start);
    if (operand.range.first == operand.range.end || !token_is(operand.range.end, ends))
        return (struct holder_text){0};
    return (struct holder_text){source_quote(operand.range), .type = operand.type};
}

static struct holder_text argument_of(struct scope *scope, const struct token *callee)
{
    bool is_deleted = token_is(callee, "delete");
    const struct token *start = !is_deleted                    ? callee + 2
                                : token_opens(callee + 1, "[") ? token_skip(callee + 1)
                                                               : callee + 1;
    struct type cast;
    if (token_opens(start, "(") && operand_type_name(scope, start, &cast) &&
        type_size(type_inner(cast)) == 0)
        start = token_skip(start);
    bool is_address = token_is(start, "&");
    struct holder_text holder = holder_from(scope, start + is_address, ", ) ;");
    holder.is_pointed_to = !is_address && !type_is_array(holder.type);
    holder.is_deleted = is_deleted;
    holder.may_have_count = token_is(callee + 1, "[") && type_is_struct(type_inner(holder.type));
    return holder;
}

struct holder_text losing_holder(struct scope *scope, struct token_range statement,
                                 const char *callees)
{
    const struct token *found = find_only(statement, callees != NULL ? callees : "=");
    if (found == NULL)
        return (struct holder_text){0};
    if (callees != NULL)
        return argument_of(scope, found);
    const struct token *start = token_start_of_postfix(found);
    while (token_is(start - 1, "*"))
        start--;
    /* After a name, the brackets would be those of a call. */
    bool is_whole = start[-1].class != TOKEN_WORD || token_is(start - 1, "else do");
    return is_whole ? holder_from(scope, start, "=") : (struct holder_text){0};
}

int losing_scope_end(struct token_range all, int line, int column)
{
    const struct token *name = all.first;
    while (name < all.end && (name->line < line || (name->line == line && name->column < column)))
        name++;
    if (name == all.end || name->line != line)
        return 0;
    const struct token *each = name;
    while (each < all.end && each->partner >= 0)
        each = token_skip(each);
    /* What is declared in the head of a loop ends with its body. */
    if (token_is(each, ")") && token_opens(each + 1, "{"))
        each = token_skip(each + 1) - 1;
    return each < all.end ? each->line : 0;
}

bool losing_reads(struct token_range statement, const char *holder)
{
    const struct token *each = statement.first;
    while (each < statement.end && !token_is(each, "="))
        each++;
    for (; each < statement.end; each++)
        if (each->class == TOKEN_WORD && !token_is(each - 1, ". ->") &&
            name_is_in(string_keep_bytes(each->start, each->length), holder))
            return true;
    return false;
}

bool losing_calls(struct token_range statement, const char *callee)
{
    return find_only(statement, callee) != NULL;
}

/* What a `return` gives, without its brackets and its cast, if that is one word. */
static const struct token *word_returned(const struct token *keyword)
{
    const struct token *last = keyword;
    while (last[1].class != TOKEN_EDGE && !token_is(last + 1, ";"))
        last++;
    while (token_is(last, ")"))
        last--;
    return last->class == TOKEN_WORD && token_is(last - 1, "return ( )") ? last : NULL;
}

bool losing_is_returned(struct token_range statement)
{
    if (find_only(statement, "return") == statement.first)
        return statement.first != NULL;
    const struct token *equals = find_only(statement, "=");
    if (equals == NULL || equals[-1].class != TOKEN_WORD || token_is(equals - 2, ". ->"))
        return false;
    /* A function's closing brace is the first that stands at the start of its line. */
    for (const struct token *each = equals;
         each->class != TOKEN_EDGE && !(token_is(each, "}") && each->column <= 1); each++) {
        const struct token *word = token_is(each, "return") ? word_returned(each) : NULL;
        if (word != NULL && token_equals(word, equals - 1))
            return true;
    }
    return false;
}
