#include "explainer/source/subscripts.h"

#include "explainer/source/loops.h"
#include "explainer/source/operand.h"
#include "explainer/source/source.h"
#include "explainer/source/variables.h"

/* In tokens: how far on the step of an index may be. */
enum { STEP_REACH = 40 };

static struct sum read_sum(struct scope *scope, struct running running, struct token_range range)
{
    struct sum sum = {.text = source_quote(range)};
    for (struct token_range term = range; term.first < range.end; term.first = term.end + 1) {
        if (sum.count == SUM_TERMS)
            return (struct sum){.text = sum.text};
        term.end = tokens_find((struct token_range){term.first, range.end}, "+ -");
        sum.subtracts[sum.count] = term.first > range.first && token_is(term.first - 1, "-");
        sum.terms[sum.count++] = variables_one(scope, running, term);
    }
    return sum;
}

static bool read_bound(struct scope *scope, struct running running, struct token_range condition,
                       struct subscript *into)
{
    const struct token *comparison = tokens_find(condition, "< <=");
    if (comparison == condition.end || !token_is(comparison - 2, "; ( &&"))
        return false;
    struct token_range bound = {comparison + 1, condition.end};
    bound.end = tokens_find(bound, "&& ||");
    for (uint32_t i = 0; i < into->index.count; i++)
        if (into->index.terms[i].name == source_word(comparison - 1) && !into->index.subtracts[i]) {
            into->loop = (struct loop){(uint32_t)comparison->line, i, token_is(comparison, "<="),
                                       read_sum(scope, running, bound)};
            return true;
        }
    return false;
}

static bool is_stepped_soon(const struct token *word, const struct token *from)
{
    for (const struct token *each = from;
         each < from + STEP_REACH && each->class != TOKEN_EDGE && !token_is(each, "for }"); each++)
        if (token_equals(each, word) && (token_is(each + 1, "++ +=") || token_is(each - 1, "++")))
            return true;
    return false;
}

static struct subscript read_subscript(struct scope *scope, struct running running,
                                       struct operand array, struct token_range index)
{
    struct subscript subscript = {
        .array = variables_one(scope, running, array.range),
        .index = read_sum(scope, running, index),
        .has_inner = token_is(index.end + 1, ".") && token_is(index.end + 3, "["),
        .scales =
            tokens_find((struct token_range){token_skip(index.first), index.end}, "*") != index.end,
        .measures =
            tokens_find(index, "sizeof") != index.end && tokens_find(index, "/") == index.end,
        .wraps = tokens_find(index, "%") != index.end,
        .appends = tokens_find(index, "++") != index.end ||
                   (index.end[-1].class == TOKEN_WORD && is_stepped_soon(index.end - 1, index.end)),
    };
    subscript.array.declared = array.type;
    subscript.array.element = type_element(array.type);
    return subscript;
}

static bool is_listed(const struct statement *statement, const struct subscript *subscript)
{
    for (size_t i = 0; i < statement->subscript_count; i++)
        if (statement->subscripts[i].array.name == subscript->array.name &&
            statement->subscripts[i].index.text == subscript->index.text)
            return true;
    return false;
}

void subscripts_list(struct scope *scope, struct running running, struct token_range statement,
                     struct statement *into)
{
    for (const struct token *open = statement.first;
         open < statement.end && into->subscript_count < LINE_SUBSCRIPTS; open++) {
        struct operand array = {0};
        if (token_opens(open, "["))
            array = operand_before(scope, open);
        else if (token_opens(open, "(") && token_is(open - 1, "*") && !token_ends_operand(open - 2))
            array = operand_read(scope, open + 1);
        if (type_is_reference(array.type))
            array.type = type_inner(array.type);
        bool is_array = into->lists_arrays && type_is_array(array.type);
        bool is_container = type_is_struct(array.type) && token_is(open, "[");
        if (!(type_is_pointer(array.type) || is_array || is_container) ||
            !token_is(array.range.end, "[ +"))
            continue;
        struct subscript subscript = read_subscript(
            scope, running, array, (struct token_range){array.range.end + 1, open + open->partner});
        struct loop_text loop = {.keyword = open};
        while (loop_around(loop.keyword, &loop) &&
               !read_bound(scope, running, loop.condition, &subscript))
            continue;
        if (!is_listed(into, &subscript))
            into->subscripts[into->subscript_count++] = subscript;
    }
}
