#include "symbolizer/statement.h"

#include "symbolizer/operand.h"
#include "symbolizer/source.h"
#include "symbolizer/variables.h"

/* In tokens: how far back a loop's header may be, and how far on the step of an index. */
enum { LOOP_REACH = 1000, STEP_REACH = 40 };

static void add_callee(struct statement *into, const struct token *word)
{
    string_id name = source_quote((struct span){word, word + 1});
    size_t index = 0;
    while (index < LINE_CALLEES - 1 && into->callees[index] != 0 && into->callees[index] != name)
        index++;
    into->callees[index] = name;
}

static bool is_stepped_soon(const struct token *word, const struct token *from)
{
    for (const struct token *each = from; each < from + STEP_REACH && each->class != TOKEN_EDGE;
         each++)
        if (token_equals(each, word) && (token_is(each + 1, "++ +=") || token_is(each - 1, "++")))
            return true;
    return false;
}

static void note_subscript(struct statement *into, const struct token *open)
{
    const struct token *close = open + open->partner;
    struct span index = {open + 1, close};
    into->subscripts = true;
    into->subscripts_member |= token_is(close + 1, ".") && token_is(close + 3, "[");
    into->subscripts_twice |= token_is(close + 1, "[");
    into->scales_index |= span_find((struct span){open + 2, close}, "*") != close;
    into->wraps_index |= span_find(index, "%") != close;
    into->appends |= span_find(index, "++") != close ||
                     (close[-1].class == TOKEN_WORD && is_stepped_soon(close - 1, close));
}

static void note_accumulator(struct statement *into, const struct token *step)
{
    const struct token *access = token_is(step - 1, "]") ? step - 1 + step[-1].partner : step - 2;
    if (token_is(access, "[ ->"))
        into->accumulator = source_quote((struct span){token_start_of_postfix(access), access});
}

static bool has_word(struct span span, const struct token *word)
{
    for (const struct token *each = span.first; each < span.end; each++)
        if (token_equals(each, word) && !token_is(each - 1, ". ->"))
            return true;
    return false;
}

static bool is_a_subscript(struct span statement, const struct token *word)
{
    for (const struct token *each = statement.first; each < statement.end; each++)
        if ((token_opens(each, "[") || (token_opens(each, "(") && token_is(each - 1, "*"))) &&
            has_word((struct span){each, token_skip(each)}, word))
            return true;
    return false;
}

static bool read_loop(struct scope *scope, struct running running, const struct token *keyword,
                      struct span statement, struct loop *loop)
{
    if (!token_is(keyword, "for while") || !token_opens(keyword + 1, "("))
        return false;
    struct span header = {keyword + 2, keyword + 1 + keyword[1].partner};
    const struct token *comparison = span_find(header, "< <=");
    const struct token *index = comparison - 1;
    if (comparison == header.end || index->class != TOKEN_WORD || !token_is(index - 1, "; ( &&") ||
        !is_a_subscript(statement, index))
        return false;
    struct span bound = {comparison + 1, header.end};
    bound.end = span_find(bound, "; && ||");
    *loop = (struct loop){
        .line = (uint32_t)comparison->line,
        .inclusive = token_is(comparison, "<="),
        .index = variables_one(scope, running, (struct span){index, comparison}),
        .bound = variables_one(scope, running, bound),
    };
    return true;
}

static void find_loop(struct scope *scope, struct running running, struct span statement,
                      struct loop *loop)
{
    for (const struct token *each = statement.end; each-- > statement.first;)
        if (read_loop(scope, running, each, statement, loop))
            return;
    /* A header that is followed by a whole statement or block does not govern this one. */
    bool governs = true;
    const struct token *each = statement.first - 1;
    for (size_t i = 0; i < LOOP_REACH && each->class != TOKEN_EDGE; i++, each--) {
        if (token_is(each, "; { }"))
            governs = token_is(each, "{");
        if (each->partner < 0)
            each += each->partner;
        else if (governs && read_loop(scope, running, each, statement, loop))
            return;
    }
}

void statement_explain(struct scope *scope, struct running running, struct span span,
                       struct statement *into)
{
    variables_list(scope, running, span, into);
    find_loop(scope, running, span, &into->loop);
    for (const struct token *token = span.first; token < span.end; token++) {
        if (token->class == TOKEN_WORD && token_is(token + 1, "(") &&
            !token_is(token, "if for while switch return sizeof else do assert"))
            add_callee(into, token);
        if (token_opens(token, "[") && token->partner > 1)
            note_subscript(into, token);
        into->stores_zero |= token_is(token, "=") && token_is(token + 1, "0 '\\0'") &&
                             token_is(token + 2, ";") && !token_is(token - 2, "( int size_t");
        if (token_is(token, "++ +="))
            note_accumulator(into, token);
    }
}
