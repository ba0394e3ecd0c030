#include "explainer/source/origins.h"

#include "explainer/source/operand.h"
#include "explainer/source/source.h"

#include <dwarf.h>

/* In tokens: how far back the assignment of a pointer may be. */
enum { ASSIGNMENT_REACH = 1000 };

/* gcc describes such a function as declared where it is first called. */
static bool is_undeclared(struct scope *scope, const struct token *word)
{
    Dwarf_Die function;
    return token_opens(word + 1, "(") && operand_function(scope, word, &function) &&
           dwarf_hasattr(&function, DW_AT_declaration) &&
           !dwarf_hasattr(&function, DW_AT_prototyped) && !scope_is_cxx(scope) &&
           type_size(type_of(&function)) == sizeof(int);
}

/* The start of what `word` was last given, past any cast; or NULL. */
static const struct token *last_value_of(struct scope *scope, const struct token *word)
{
    struct type cast;
    for (const struct token *each = word - 1;
         each > word - ASSIGNMENT_REACH && each->class != TOKEN_EDGE; each--)
        if (token_equals(each, word) && token_is(each + 1, "="))
            return operand_type_name(scope, each + 2, &cast) ? token_skip(each + 2) : each + 2;
    return NULL;
}

const char *origins_undeclared_function(struct scope *scope, struct token_range statement)
{
    for (const struct token *word = statement.first; word < statement.end; word++) {
        Dwarf_Die variable;
        bool is_pointer = token_is(word - 1, ". ->") || (operand_variable(scope, word, &variable) &&
                                                         type_is_pointer(type_of(&variable)));
        const struct token *call = is_pointer ? last_value_of(scope, word) : word;
        if (call != NULL && is_undeclared(scope, call))
            return source_word(call);
    }
    return NULL;
}

uint32_t origins_returning_line(struct token_range statement, const char *name, bool is_array)
{
    for (const struct token *each = statement.first + 1;
         token_is_in_reach_of(each, statement.first); each++) {
        if (!token_is(each, name) || token_is(each - 1, ". ->"))
            continue;
        const struct token *before = each - 1;
        bool addressed = token_is(before, "&");
        before -= addressed;
        /* Past a cast, or an opening bracket. */
        while (token_is(before, "( )") && before->partner != 0)
            before += before->partner < 0 ? before->partner - 1 : -1;
        if (token_is(before, "return") &&
            (addressed || (is_array ? !token_is(each + 1, "[") : token_is(each + 1, "."))))
            return (uint32_t)before->line;
    }
    return 0;
}
