#include "explainer/source/variables.h"

#include "explainer/program/runtime.h"
#include "explainer/source/macros.h"
#include "explainer/source/operand.h"
#include "explainer/source/source.h"
#include "explainer/support/strings.h"

struct path {
    struct token_range range;
    Dwarf_Die root;
    struct type type;
    bool located;
    bool is_member; /* of the object of a C++ method, which `root` points to */
    size_t subject_size;
    struct variable variable;
};

static void enter_member(struct scope *scope, struct path *path, struct member member, bool follows)
{
    struct variable *variable = &path->variable;
    path->type = member.type;
    path->located &= !member.is_bit_field && variable->hop_count < VARIABLE_HOPS &&
                     (follows || variable->in_memory) && !scope_is_optimised(scope);
    if (!path->located)
        return;
    if (follows && variable->in_memory)
        variable->hops[variable->hop_count++] = 0;
    variable->in_memory = true;
    *(variable->hop_count > 0 ? &variable->hops[variable->hop_count - 1] : &variable->start) +=
        member.offset;
}

static bool is_the_subject(struct running running, Dwarf_Die *entry)
{
    int line = 0;
    return running.subject.address != 0 &&
           string_keep(dwarf_diename(entry)) == running.subject.name &&
           dwarf_decl_line(entry, &line) == 0 && line == running.subject.line;
}

static bool start_path(struct scope *scope, struct running running, const struct token *word,
                       struct path *path)
{
    *path = (struct path){.range = {word, word + 1}};
    struct member member;
    path->is_member = operand_own_member(scope, word, &path->root, &member);
    if (!path->is_member && !operand_variable(scope, word, &path->root))
        return false;
    path->type = type_of(&path->root);
    path->located = variable_locate(scope, running, &path->root, &path->variable);
    if (is_the_subject(running, &path->root) &&
        (!path->located || path->variable.start == running.subject.address)) {
        path->located = path->variable.in_memory = true;
        path->variable.start = running.subject.address;
        path->subject_size = running.subject.size;
    }
    if (path->is_member)
        enter_member(scope, path, member, true);
    if (type_is_reference(path->type))
        enter_member(scope, path, (struct member){.type = type_inner(path->type)}, true);
    return true;
}

static bool extend_path(struct scope *scope, struct path *path)
{
    struct member member;
    if (!path->located || !operand_member(path->type, path->range.end, &member))
        return false;
    enter_member(scope, path, member,
                 token_is(path->range.end, "->") && type_is_pointer(path->type));
    path->range.end += 2;
    return true;
}

static struct variable describe(const struct path *path, const char *name)
{
    struct variable variable = path->variable;
    variable_describe(&variable, name, path->type);
    if (!path->located)
        variable.type = VALUE_NONE;
    return variable;
}

static struct variable finish_path(const struct path *path)
{
    struct variable variable = describe(path, source_quote(path->range));
    if (variable.size == 0 && path->range.end == path->range.first + 1)
        variable.size = path->subject_size;
    variable.only_tested = token_is(path->range.end, "== != ? && ||");
    return variable;
}

struct variable variables_one(struct scope *scope, struct running running, struct token_range range)
{
    struct variable variable = {.name = source_quote(range)};
    struct path path;
    if (range.end - range.first == 1 && macro_number(scope, range.first, &variable.start)) {
        variable.type = VALUE_SIGNED;
        variable.size = sizeof variable.start;
    } else if (start_path(scope, running, range.first, &path)) {
        while (path.range.end < range.end && extend_path(scope, &path))
            continue;
        if (path.range.end == range.end)
            variable = finish_path(&path);
    }
    return variable;
}

/* The fault may have come before the declaration had given it its value. */
static bool is_being_declared(const struct scope *scope, const struct token *declaration)
{
    if (declaration == NULL)
        return false;
    const struct token *end = declaration;
    while (end->class != TOKEN_EDGE && !token_is(end, ";"))
        end = token_skip(end);
    return end->line > scope->line || (end->line == scope->line && end->column >= scope->column);
}

static bool is_dereferenced(const struct token *word)
{
    return token_is(word + 1, "-> [") || (token_is(word - 1, "*") && !token_ends_operand(word - 2));
}

/* Before the statement, any mention may be a macro that assigns it. From there on, in a loop
 * around it, only an assignment could have run. */
static bool is_never_assigned(struct scope *scope, const struct token *declaration,
                              struct token_range statement)
{
    if (declaration == NULL || !token_is(declaration + 1, "; ,"))
        return false;
    const struct token *start = declaration;
    while (start->class != TOKEN_EDGE && !token_is(start, "; { } static"))
        start--;
    const struct token *each = declaration + 1;
    for (; token_is_in_reach_of(each, declaration); each++)
        if ((each < statement.first && macro_mentions(scope, each, declaration)) ||
            (token_equals(each, declaration) && !token_is(each - 1, ". ->") &&
             !is_dereferenced(each) &&
             (each < statement.first || token_is(each + 1, "=") || token_is(each - 1, "& >>"))))
            return false;
    /* A variable that no block ends belongs to the file, and starts as zero. */
    return !token_is(start, "static") && each->class != TOKEN_EDGE;
}

/* What is stepped may have changed already, and what is about to be overwritten does not matter. */
static bool would_mislead(struct token_range range)
{
    bool stepped = token_is(range.end, "++ --") ||
                   (token_is(range.first - 1, "++ --") && !token_is(range.end, ". -> ["));
    return stepped || operand_is_measured(range) || operand_is_addressed(range) ||
           (token_is(range.end, "=") && !token_is(range.first - 1, "*"));
}

static bool lies_in_subscript(const struct token *token, struct token_range statement)
{
    for (const struct token *each = statement.first; each < token; each++)
        if (token_is(each, "[") && each + each->partner > token)
            return true;
    return false;
}

static void add_once(struct statement *into, struct variable variable)
{
    size_t index = 0;
    while (index < into->variable_count && into->variables[index].name != variable.name)
        index++;
    if (variable.type == VALUE_ARRAY && (!into->lists_arrays || variable.size == 0))
        return;
    if (index < into->variable_count) {
        into->variables[index].in_subscript |= variable.in_subscript;
        into->variables[index].only_tested &= variable.only_tested;
    } else if (index < LINE_VARIABLES && variable.type != VALUE_NONE) {
        into->variables[into->variable_count++] = variable;
    }
}

static struct variable own_object(struct scope *scope, struct running running, Dwarf_Die *self)
{
    struct path path = {.type = type_of(self)};
    path.located = variable_locate(scope, running, self, &path.variable);
    return describe(&path, string_keep("this"));
}

void variables_list(struct scope *scope, struct running running, struct token_range statement,
                    struct statement *into)
{
    for (const struct token *word = statement.first; word < statement.end; word++) {
        struct path path;
        if (!start_path(scope, running, word, &path))
            continue;
        if (path.is_member)
            add_once(into, own_object(scope, running, &path.root));
        const struct token *declaration = operand_declaration(&path.root, word);
        if (declaration == word || is_being_declared(scope, declaration))
            continue;
        /* Rebuilt code knows better. */
        bool never_assigned = !question.surroundings.is_rebuilt &&
                              type_value(path.type) != VALUE_NONE && !type_is_array(path.type) &&
                              is_never_assigned(scope, declaration, statement);
        path.located |= never_assigned;
        do {
            if (would_mislead(path.range))
                continue;
            struct variable variable = finish_path(&path);
            variable.never_assigned = never_assigned;
            variable.in_subscript = lies_in_subscript(word, statement);
            add_once(into, variable);
        } while (!never_assigned && extend_path(scope, &path));
    }
}
