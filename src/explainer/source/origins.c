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

/* The function or the stream that is given `word` to fill; or NULL. */
static const struct token *reader_of(const struct token *word, bool is_array)
{
    const struct token *each = word - 1;
    if (token_is(each, ">>") && token_is(word + 1, ">> ; )")) {
        while (token_is(each, ">>") && !token_is(each - 1, "cin"))
            each = token_start_of_postfix(each) - 1;
        return token_is(each, ">>") ? each - 1 : NULL;
    }
    if (!token_is(word + 1, ", )") || !token_is(each, is_array ? "( , &" : "&"))
        return NULL;
    while (each->class != TOKEN_EDGE && !token_is(each, "( ;"))
        each += (each->partner < 0 ? each->partner : 0) - 1;
    bool is_first = each == word - 1;
    return token_is(each - 1, is_first ? "fgets" : "scanf fscanf sscanf") ? each - 1 : NULL;
}

struct input origins_input(struct token_range statement, const char *name, bool is_array, int line)
{
    struct input input = {0};
    for (const struct token *each = statement.first + 1;
         token_is_in_reach_of(each, statement.first) && each->line < line; each++) {
        /* A block that has been left may never have been entered. */
        if (token_opens(each, "{") && each[each->partner].line < line && !token_is(each - 1, "do"))
            each += each->partner;
        const struct token *reader = token_is(each, name) ? reader_of(each, is_array) : NULL;
        if (reader != NULL && !token_is(reader - 1, ") else : && ||"))
            input = (struct input){source_word(reader), (uint32_t)reader->line};
    }
    return input;
}
