#include "explainer/source/allocation.h"

#include "explainer/source/macros.h"
#include "explainer/source/operand.h"
#include "explainer/source/source.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <string.h>

/* In tokens: how far back the assignment of a size may be. */
enum { ASSIGNMENT_REACH = 150 };

static bool has_part(const struct token *word, const char *part)
{
    return word->class == TOKEN_WORD && memmem(word->start, word->length, part, strlen(part));
}

static const struct token *find_only_call(struct token_range statement)
{
    const struct token *call = NULL;
    for (const struct token *each = statement.first; each < statement.end; each++) {
        bool calls = (has_part(each, "alloc") || token_is(each, "strdup strndup")) &&
                     token_opens(each + 1, "(") && !token_is(token_skip(each + 1), "{");
        if (!calls && !(token_is(each, "new") && each[1].class == TOKEN_WORD))
            continue;
        if (call != NULL)
            return NULL;
        call = each;
    }
    return call;
}

/* The type of what the call's result is stored in or returned as. */
static struct type find_target(struct scope *scope, const struct token *call, const char **name)
{
    const struct token *before = call - 1;
    struct type cast;
    if (before->partner < 0 && operand_type_name(scope, before + before->partner, &cast))
        before += before->partner - 1;
    if (!token_is(call, "new") && !token_is(token_skip(call + 1), "; , )"))
        return (struct type){0};
    if (token_is(before, "return") && scope_function(scope) != NULL)
        return type_of(scope_function(scope));
    if (!token_is(before, "="))
        return (struct type){0};
    const struct token *start = token_start_of_postfix(before);
    const struct token *stars = start;
    while (token_is(stars - 1, "*"))
        stars--;
    bool declares = token_ends_operand(stars - 1) || token_is(stars - 1, ",") ||
                    (token_is(stars - 1, "}") && token_is(stars + stars[-1].partner - 3, "struct"));
    struct operand target = operand_read(scope, declares ? start : stars);
    if (target.range.end != before)
        return (struct type){0};
    *name = source_quote(target.range);
    return target.type;
}

/* For `malloc(size)`, what was last given to `size`, if that was plainly and just before. */
static struct token_range follow_variable(struct token_range size)
{
    if (size.end - size.first != 1 || size.first->class != TOKEN_WORD)
        return size;
    const struct token *each = size.first - 1;
    for (size_t i = 0; i < ASSIGNMENT_REACH && each->class != TOKEN_EDGE; i++, each--) {
        if (token_is(each, "{ }") ||
            (token_equals(each, size.first) && !token_is(each + 1, "= ) ,")))
            break;
        if (token_equals(each, size.first) && token_is(each + 1, "=") &&
            !token_is(each - 1, ". ->"))
            return (struct token_range){
                each + 2, tokens_find((struct token_range){each + 2, size.first}, "; ,")};
    }
    return size;
}

static bool holds_a_number(struct scope *scope, const struct token *open)
{
    uint64_t number = 0;
    return token_opens(open, "(") &&
           (token_is(open + 1, "strlen") || macro_number(scope, open + 1, &number) ||
            token_is(operand_read(scope, open + 1).range.end, "* +"));
}

static void read_sizeof(struct scope *scope, const struct token *keyword,
                        struct allocation_text *into)
{
    struct operand operand = {.range = {keyword + 1, token_skip(keyword + 1)}};
    if (!operand_type_name(scope, keyword + 1, &operand.type)) {
        operand = operand_read(scope, keyword + 1);
        into->measures_number = holds_a_number(scope, keyword + 1);
    }
    into->measure = source_quote((struct token_range){keyword, operand.range.end});
    into->measured_size = type_size(operand.type);
    into->measures_pointer = type_is_pointer(operand.type);
}

/* Whether it is a local that is only given plain numbers or input, or a factor of a sizeof
 * elsewhere. Either way it has no sizeof in it. A parameter may have one. */
static bool counts_elements(struct scope *scope, const struct token *word)
{
    Dwarf_Die entry;
    bool is_variable = operand_variable(scope, word, &entry);
    if (is_variable && dwarf_tag(&entry) == DW_TAG_formal_parameter)
        return false;
    const struct token *declaration = is_variable ? operand_declaration(&entry, word) : NULL;
    const struct token *each = declaration != NULL ? declaration : word;
    while (declaration == NULL && each[-1].class != TOKEN_EDGE)
        each--;
    bool is_plain = declaration != NULL;
    for (; declaration != NULL ? each < word : each->class != TOKEN_EDGE; each++) {
        if (!token_equals(each, word))
            continue;
        if (token_is(each + 1, "* ,") && token_is(each + 2, "sizeof"))
            return true;
        if (token_is(each + 1, "= *= += <<="))
            is_plain &= each[2].class == TOKEN_NUMBER && token_is(each + 3, ", ;");
    }
    return is_plain;
}

/* As `count`, `n + 1`, `rows * cols` or `2 * list->capacity`. */
static bool is_plain_count(struct scope *scope, struct token_range size)
{
    bool counts = false;
    for (const struct token *each = size.first; each < size.end; each++) {
        if (token_is(each, "( ) + * . -> 1 2") || token_is(each + 1, ". ->"))
            continue;
        if (!counts_elements(scope, each))
            return false;
        counts = true;
    }
    return counts;
}

static void read_size(struct scope *scope, struct token_range size, struct allocation_text *into)
{
    into->size = source_quote(size);
    into->is_plain_count = into->element.size > 1 && is_plain_count(scope, size);
    size = follow_variable(size);
    const struct token *plus = tokens_find(size, "+");
    into->adds_number_last = plus != size.end && plus[1].class == TOKEN_NUMBER;
    for (const struct token *each = size.first; each < size.end; each++) {
        if (token_is(each, "sizeof") && into->sizeofs++ == 0)
            read_sizeof(scope, each, into);
        if (token_is(each, "strlen") && token_opens(each + 1, "(") && into->strlens++ == 0)
            into->length = source_quote((struct token_range){each, token_skip(each + 1)});
        into->multiplies |=
            token_is(each, "* << ,") && token_ends_operand(each - 1) && !token_is(each + 1, ") *");
        into->adds_number |= token_is(each, "+") &&
                             (each[-1].class == TOKEN_NUMBER || each[1].class == TOKEN_NUMBER);
    }
}

void allocation_explain(struct scope *scope, struct token_range statement, int64_t byte,
                        struct allocation_text *into)
{
    const struct token *call = find_only_call(statement);
    if (call == NULL)
        return;
    struct token_range arguments = {call + 2, token_skip(call + 1) - 1};
    struct type type = find_target(scope, call, &into->target);
    if (has_part(call, "realloc") && type_element(type).class == ELEMENT_UNKNOWN)
        type = operand_read(scope, arguments.first).type;
    into->element = type_is_pointer(type) ? type_element(type) : (struct element){0};
    struct member member;
    if (into->element.class == ELEMENT_STRUCT && byte >= 0 &&
        type_member_at(into->element.type, (uint64_t)byte % into->element.size, &member))
        into->member = string_keep(member.name);

    const struct token *open = call + 1;
    while (open->class == TOKEN_WORD || token_is(open, "*"))
        open++;
    if (token_is(call, "new") && token_opens(open, "(") && !token_is(open + 1, ")"))
        into->first_value = source_quote((struct token_range){open + 1, token_skip(open) - 1});

    /* Only of these do we know which arguments count bytes. */
    const struct token *comma = tokens_find(arguments, ",");
    if (token_is(call, "realloc mem_realloc xrealloc") && comma != arguments.end)
        read_size(scope, (struct token_range){comma + 1, arguments.end}, into);
    else if (has_part(call, "malloc") || has_part(call, "calloc") || token_is(call, "mem_alloc"))
        read_size(scope, arguments, into);
}
