#include "explainer/source/loops.h"

#include "explainer/source/macros.h"
#include "explainer/source/operand.h"
#include "explainer/source/source.h"
#include "protocol/libc.h"

#include <dwarf.h>

/* In tokens: how far back a loop's header may be. */
enum { LOOP_REACH = 1000 };

static struct token_range inside(const struct token *open)
{
    return (struct token_range){open + 1, open + open->partner};
}

static bool read_loop(const struct token *keyword, struct loop_text *loop)
{
    const struct token *end = token_end_of_statement(keyword);
    const struct token *header = token_is(keyword, "do") ? end - 2 + end[-2].partner : keyword + 1;
    const struct token *before = keyword - 1;
    if (!token_opens(header, "(") ||
        (before->partner < 0 && token_is(before + before->partner - 1, "do") &&
         token_is(keyword, "while") && token_is(before, "}")))
        return false;
    *loop = (struct loop_text){keyword, inside(header), {keyword + 1, end}};
    if (token_is(keyword, "for")) {
        const struct token *first = tokens_find(loop->condition, ";");
        loop->repeated.first = loop->condition.first = first + (first != loop->condition.end);
        loop->condition.end = tokens_find(loop->condition, ";");
    }
    return true;
}

bool loop_around(const struct token *token, struct loop_text *loop)
{
    const struct token *each = token - 1;
    for (size_t i = 0; i < LOOP_REACH && each->class != TOKEN_EDGE; i++, each--) {
        if (each->partner < 0)
            each += each->partner;
        else if (token_is(each, "for while do") && read_loop(each, loop) &&
                 token < loop->repeated.end)
            return true;
    }
    return false;
}

int loop_step(const struct loop_text *loop, const char *name)
{
    bool adds = false;
    bool subtracts = false;
    for (const struct token *each = loop->repeated.first; each < loop->repeated.end; each++) {
        if (!token_is(each, name) || token_is(each - 1, ". ->"))
            continue;
        const struct token *sign =
            token_is(each + 1, "=") && token_is(each + 2, name) ? each + 3 : NULL;
        adds |= token_is(each + 1, "++ +=") || token_is(each - 1, "++") ||
                (sign != NULL && token_is(sign, "+"));
        subtracts |= token_is(each + 1, "-- -=") || token_is(each - 1, "--") ||
                     (sign != NULL && token_is(sign, "-"));
    }
    return adds - subtracts;
}

/* Whether this mention of a variable may change it, or what it leads to. */
static bool may_change(struct scope *scope, const struct token *word, struct type type)
{
    const struct token *after = word + 1;
    while (token_opens(after, "[") || token_is(after, ". ->"))
        after = token_is(after, "[") ? token_skip(after) : after + 2;
    bool is_passed = token_is(word - 1, "( ,") && token_is(after, ", )");
    return token_assigns(after) || token_is(word - 1, "++ -- & >>") ||
           (type_is_array(type) ? after == word + 1 : is_passed && scope_is_cxx(scope));
}

/* Whether a pointer to it may be kept somewhere. */
static bool is_aliased(const struct token *word, Dwarf_Die *entry, struct type type)
{
    int line = 0;
    dwarf_decl_line(entry, &line);
    for (const struct token *each = word; each->class != TOKEN_EDGE && each->line >= line; each--) {
        bool is_taken = type_is_array(type) ? !token_is(each + 1, "[") : token_is(each - 1, "&");
        if (token_equals(each, word) && is_taken &&
            libc_find(source_word(token_call_around(each))) == NULL)
            return true;
    }
    return false;
}

static bool stays_the_same(struct scope *scope, const struct loop_text *loop,
                           const struct token *word)
{
    Dwarf_Die entry;
    uint64_t number = 0;
    if (token_is(word, "EOF NULL") || macro_number(scope, word, &number))
        return true;
    if (!scope_find_local(scope, source_word(word), DW_TAG_variable, DW_TAG_formal_parameter,
                          &entry))
        return false;
    struct type type = type_of(&entry);
    bool is_followed =
        type_is_pointer(type) && (token_is(word + 1, "[ ->") || token_is(word - 1, "*"));
    if (type_value(type) == VALUE_NONE || is_followed || is_aliased(word, &entry, type))
        return false;
    for (const struct token *each = loop->repeated.first; each < loop->repeated.end; each++)
        if (macro_mentions(scope, each, word) ||
            (token_equals(each, word) && may_change(scope, each, type)))
            return false;
    return true;
}

bool loop_cannot_end(struct scope *scope, const struct loop_text *loop)
{
    bool has_variable = false;
    for (const struct token *each = loop->repeated.first; each < loop->repeated.end; each++)
        if (token_is(each, "break return goto exit throw"))
            return false;
    for (const struct token *word = loop->condition.first; word < loop->condition.end; word++) {
        Dwarf_Die entry;
        if (word->class == TOKEN_WORD && !stays_the_same(scope, loop, word))
            return false;
        has_variable |= operand_variable(scope, word, &entry);
    }
    return has_variable;
}

/* The `c` of `c != 'a'` or of `(c = next()) != 'a'`, which may be an element or a member; or NULL.
 */
static const char *excluded_by(struct scope *scope, struct token_range term,
                               const struct token **constant)
{
    Dwarf_Die entry;
    while (token_opens(term.first, "(") && token_skip(term.first) == term.end)
        term = inside(term.first);
    *constant = term.end - 1;
    if (term.end - term.first < 3 || !token_is(term.end - 2, "!=") ||
        operand_variable(scope, *constant, &entry))
        return NULL;
    struct token_range operand = operand_read(scope, term.first).range;
    if (operand.end != term.end - 2)
        return NULL;
    if (token_opens(operand.first, "("))
        operand = (struct token_range){operand.first + 1, tokens_find(inside(operand.first), "=")};
    for (const struct token *each = operand.first; each < operand.end; each++)
        if (token_is(each, "( ++ --"))
            return NULL;
    return source_quote(operand);
}

const char *loop_excludes_two(struct scope *scope, const struct loop_text *loop)
{
    const char *earlier = NULL;
    const struct token *excluded = NULL;
    for (struct token_range term = loop->condition; term.first < loop->condition.end;
         term.first = term.end + 1) {
        const struct token *constant = NULL;
        term.end = tokens_find((struct token_range){term.first, loop->condition.end}, "||");
        const char *operand = excluded_by(scope, term, &constant);
        if (operand != NULL && operand == earlier && !token_equals(constant, excluded))
            return operand;
        earlier = operand;
        excluded = constant;
    }
    return NULL;
}

const struct token *loop_stores_comparison(const struct loop_text *loop)
{
    for (const struct token *each = loop->condition.first; each < loop->condition.end; each++)
        if (token_is(each, "=") && token_is(each + 1, "getchar getc fgetc") &&
            token_opens(each + 2, "(") && token_is(token_skip(each + 2), "!= =="))
            return each - 1;
    return NULL;
}
