#include "explainer/source/operand.h"

#include <dwarf.h>
#include <stdio.h>

enum { WORD_BYTES = 256, DEPTH_LIMIT = 32 };

/* It lasts until the next call. */
static const char *spelling(const struct token *word)
{
    static char buffer[WORD_BYTES];
    snprintf(buffer, sizeof buffer, "%.*s", (int)min_size(word->length, WORD_BYTES), word->start);
    return buffer;
}

static bool is_plain_name(const struct token *word)
{
    return word->class == TOKEN_WORD && !token_is(word - 1, ". -> :: struct union enum goto");
}

bool operand_own_member(struct scope *scope, const struct token *word, Dwarf_Die *self,
                        struct member *member)
{
    Dwarf_Die local;
    return is_plain_name(word) &&
           scope_find_local(scope, "this", DW_TAG_formal_parameter, 0, self) &&
           !scope_find_local(scope, spelling(word), DW_TAG_variable, DW_TAG_formal_parameter,
                             &local) &&
           type_member(type_inner(type_of(self)), spelling(word), member);
}

bool operand_variable(struct scope *scope, const struct token *word, Dwarf_Die *entry)
{
    struct member member;
    return is_plain_name(word) && !operand_own_member(scope, word, entry, &member) &&
           scope_find(scope, spelling(word), DW_TAG_variable, DW_TAG_formal_parameter, entry);
}

bool operand_function(struct scope *scope, const struct token *word, Dwarf_Die *entry)
{
    return is_plain_name(word) && scope_find(scope, spelling(word), DW_TAG_subprogram, 0, entry);
}

const struct token *operand_declaration(Dwarf_Die *variable, const struct token *use)
{
    int line = 0;
    const struct token *found = NULL;
    if (dwarf_tag(variable) != DW_TAG_variable || dwarf_hasattr(variable, DW_AT_external) ||
        dwarf_decl_line(variable, &line) != 0)
        return NULL;
    for (const struct token *each = use; each->line >= line && line > 0; each--)
        if (each->line == line && token_equals(each, use) && !token_is(each - 1, ". -> struct"))
            found = each;
    return found;
}

bool operand_member(struct type type, const struct token *token, struct member *member)
{
    return token_is(token, ". ->") && token[1].class == TOKEN_WORD &&
           type_member(token_is(token, "->") ? type_inner(type) : type, spelling(token + 1),
                       member);
}

static size_t builtin_size(struct token_range words)
{
    static const struct {
        const char *words;
        size_t size;
    } builtins[] = {
        {"char void _Bool bool", 1}, {"short", sizeof(short)}, {"double", sizeof(double)},
        {"long", sizeof(long)},      {"float", sizeof(float)}, {"int unsigned signed", sizeof(int)},
    };
    if (tokens_find(words, "long") != words.end && tokens_find(words, "double") != words.end)
        return sizeof(long double);
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (tokens_find(words, builtins[i].words) != words.end)
            return builtins[i].size;
    return 0;
}

bool operand_type_name(struct scope *scope, const struct token *open, struct type *type)
{
    *type = (struct type){0};
    if (!token_opens(open, "("))
        return false;
    struct token_range words = {open + 1, open + open->partner};
    while (token_is(words.first, "const volatile"))
        words.first++;
    for (; words.end > words.first && token_is(words.end - 1, "* const"); words.end--)
        type->stars += token_is(words.end - 1, "*");
    for (const struct token *word = words.first; word < words.end; word++)
        if (word->class != TOKEN_WORD)
            return false;
    Dwarf_Die variable;
    if (token_is(words.first, "struct union enum")) {
        int tag = token_is(words.first, "enum") ? DW_TAG_enumeration_type : DW_TAG_union_type;
        type->has_entry =
            scope_find(scope, spelling(words.first + 1), DW_TAG_structure_type, tag, &type->entry);
        return true;
    }
    type->builtin_size = builtin_size(words);
    if (words.end - words.first == 1 && !operand_variable(scope, words.first, &variable))
        type->has_entry = scope_find(scope, spelling(words.first), DW_TAG_typedef, 0, &type->entry);
    return type->has_entry || type->builtin_size != 0 || type->stars > 0;
}

static void follow(struct operand *operand)
{
    operand->loads += type_is_pointer(operand->type) || type_size(operand->type) == 0;
    operand->type = type_inner(operand->type);
}

static struct operand read_unary(struct scope *scope, const struct token *token, int depth);

static struct operand read_primary(struct scope *scope, const struct token *token, int depth)
{
    struct operand operand = {.range = {token, token}};
    Dwarf_Die entry;
    struct member member;
    if (token_opens(token, "(")) {
        operand = read_unary(scope, token + 1, depth + 1);
        /* Adding to a pointer keeps its type. */
        if (!token_is(operand.range.end, ") + -"))
            operand.type = (struct type){0};
        operand.range = (struct token_range){token, token_skip(token)};
    } else if (operand_own_member(scope, token, &entry, &member)) {
        operand = (struct operand){{token, token + 1}, member.type, 1, member.is_bit_field};
    } else if (token->class != TOKEN_MARK && token_ends_operand(token)) {
        operand.range.end++;
        if (token_opens(token + 1, "(") ? operand_function(scope, token, &entry)
                                        : operand_variable(scope, token, &entry))
            operand.type = type_of(&entry);
    }
    return operand;
}

/* It stops at `end`, unless that is NULL. */
static struct operand read_postfix(struct scope *scope, const struct token *token,
                                   const struct token *end, int depth)
{
    struct operand operand = read_primary(scope, token, depth);
    while (operand.range.end > token && operand.range.end != end) {
        const struct token *next = operand.range.end;
        if (token_is(next, ". ->") && next[1].class == TOKEN_WORD) {
            struct member member = {0};
            operand_member(operand.type, next, &member);
            operand.loads += token_is(next, "->");
            operand.type = member.type;
            operand.is_bit_field = member.is_bit_field;
            next++;
        } else if (token_opens(next, "[")) {
            follow(&operand);
        } else if (token_opens(next, "(")) {
            /* A function's name already has the type that it returns. */
            if (next != token + 1)
                operand.type = (struct type){0};
        } else if (!token_is(next, "++ --")) {
            break;
        }
        operand.range.end = token_skip(next);
    }
    return operand;
}

static struct operand read_unary(struct scope *scope, const struct token *token, int depth)
{
    struct type cast;
    bool is_cast = operand_type_name(scope, token, &cast);
    if (depth == DEPTH_LIMIT)
        return (struct operand){.range = {token, token}};
    if (!is_cast && !token_is(token, "* & ++ --"))
        return read_postfix(scope, token, NULL, depth);
    struct operand operand = read_unary(scope, token_skip(token), depth + 1);
    operand.range.first = token;
    if (is_cast)
        operand.type = cast;
    else if (token_is(token, "*"))
        follow(&operand);
    else if (token_is(token, "&"))
        operand.type.stars++;
    return operand;
}

struct operand operand_read(struct scope *scope, const struct token *token)
{
    return read_unary(scope, token, 0);
}

struct operand operand_before(struct scope *scope, const struct token *end)
{
    const struct token *start = token_start_of_postfix(end);
    /* It may be the result of a call. */
    start -= token_is(start, "(") && token_ends_operand(start - 1);
    struct operand operand = read_postfix(scope, start, end, 0);
    return operand.range.end == end ? operand : (struct operand){.range = {end, end}};
}

bool operand_is_measured(struct token_range range)
{
    const struct token *before = range.first - 1;
    while (token_is(before, "( *"))
        before--;
    return token_is(before, "sizeof");
}

bool operand_is_addressed(struct token_range range)
{
    while (token_is(range.first - 1, "(") && token_is(range.end, ")"))
        range = (struct token_range){range.first - 1, range.end + 1};
    /* After a bracket it may follow a cast, and is taken to. */
    return token_is(range.first - 1, "&") && !token_is(range.end, ". -> [") &&
           (!token_ends_operand(range.first - 2) || token_is(range.first - 2, ")"));
}
