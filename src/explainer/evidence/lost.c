#include "explainer/evidence/lost.h"

#include "explainer/debug/declarations.h"
#include "explainer/evidence/containers.h"
#include "explainer/program/memory.h"
#include "explainer/source/losing.h"
#include "explainer/support/memo.h"
#include "explainer/support/names.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_NAME = 256 };

struct named_site {
    struct holder_site facts;
    const char *holder, *callee;
};

static struct named_site site_at(const struct holder_site *address)
{
    struct named_site site = {0};
    if (address == NULL || !memory_read(&site.facts, (uintptr_t)address, sizeof site.facts))
        return site;
    uintptr_t names = (uintptr_t)(address + 1);
    site.holder = memory_string(names, LONGEST_NAME);
    site.callee = memory_string(names + strlen(or_empty(site.holder)) + 1, LONGEST_NAME);
    return site;
}

/* Empty unless the source is there, as it was compiled. */
static struct token_range tokens_at(const struct stack *stack, struct scope *scope)
{
    const struct source *source =
        stack->source == SOURCE_READ && location_scope(lead_of(stack), scope) ? source_of(scope)
                                                                              : NULL;
    return source != NULL ? source->tokens : (struct token_range){0};
}

/* The code for the end of an inner scope has no line of its own. */
static bool move_to_scope_end(struct stack *stack, struct holder_site declared)
{
    struct scope scope;
    int line = losing_scope_end(tokens_at(stack, &scope), (int)declared.line, (int)declared.column);
    stack->locations[stack->lead].line = (uint32_t)line;
    if (line != 0)
        stack_lead_with(stack, stack->lead);
    return line != 0;
}

/* NULL unless it leads with code of the user's. */
static struct stack *stack_of_drop(struct drop drop, struct named_site site)
{
    struct stack *stack = drop.cause != LOSS_UNKNOWN ? stack_of_id(drop.stack) : NULL;
    if (stack == NULL || lead_of(stack)->owner != OWNER_USER)
        return NULL;
    /* A virtual destructor frees its object itself. */
    if (drop.cause == LOSS_HOLDER_FREED && stack->lead + 1 < stack->count &&
        or_empty(lead_of(stack)->function)[0] == '~' && lead_of(stack)->frame == 0 &&
        strstr(stack_line(stack), "delete") == NULL)
        stack_lead_with(stack, stack->lead + 1);
    bool is_own_scope = drop.cause == LOSS_SCOPE_END && site.facts.line != 0 && stack->lead == 0;
    return !is_own_scope || move_to_scope_end(stack, site.facts) ? stack : NULL;
}

/* Names the pointer that lies `offset` bytes into something of this type. */
static void name_part(struct lost *lost, const char *whole, const char *joined, struct type type,
                      uint64_t offset)
{
    struct piece piece = type_piece_at(type, offset, sizeof(void *));
    if (!type_is_pointer(piece.type))
        return;
    lost->pointer = joined != NULL && piece.path[0] == '.'
                        ? string_format("%s%s", joined, piece.path + 1)
                        : string_format("%s%s", whole, piece.path);
    lost->type = piece.type;
    lost->is_element |= strchr(piece.path, '[') != NULL;
}

static void name_target(struct lost *lost, struct holder_text holder, uint64_t offset)
{
    struct type inner = type_inner(holder.type);
    size_t size = type_size(inner);
    if (size == 0 || holder.may_have_count)
        return;
    const char *name = holder.text[0] == '*' ? string_format("(%s)", holder.text) : holder.text;
    bool is_single = type_is_struct(inner) && (offset < size || type_ends_in_open_array(inner));
    lost->is_element = !is_single;
    if (is_single)
        name_part(lost, name, string_format("%s->", name), inner, offset);
    else
        name_part(lost, string_format("%s[%" PRIu64 "]", name, offset / size), NULL, inner,
                  offset % size);
}

static void name_in_variable(struct lost *lost, struct named_site site, uint64_t offset)
{
    struct scope scope;
    struct declared found;
    struct wanted_local wanted = {site.holder, (int)site.facts.line, 0};
    lost->pointer = site.holder;
    if (site.facts.line == 0 || !location_scope(lead_of(lost->stack), &scope) ||
        !declarations_find_local(&scope, wanted, &found))
        return;
    struct type type = type_of(&found.variable);
    name_part(lost, site.holder, NULL, type, offset);
    if (!type_is_pointer(type))
        lost->whole = site.holder;
    lost->is_in_object = type_is_struct(type) && scope_is_cxx(&scope);
}

/* The compiler's spelling has lost its casts and its longer indexes. */
static void prefer_as_written(struct lost *lost, const char *written)
{
    if (written != NULL && strstr(written, "++") == NULL && strstr(written, "--") == NULL &&
        (lost->pointer == NULL || strpbrk(written, "([") != NULL))
        lost->pointer = written;
}

static void name_in_statement(struct lost *lost, struct named_site site, uint64_t offset)
{
    struct scope scope;
    struct token_range all = tokens_at(lost->stack, &scope);
    struct token_range statement =
        all.first != NULL ? tokens_of_statement(all, (int)lead_of(lost->stack)->line) : all;
    if (lost->cause == LOSS_ASSIGNED) {
        name_in_variable(lost, site, 0);
        if (site.facts.line == 0)
            prefer_as_written(lost, losing_holder(&scope, statement, NULL).text);
        lost->uses_old_value = losing_reads(statement, lost->pointer);
        lost->is_realloc_result = lost->uses_old_value && losing_calls(statement, "realloc");
        return;
    }
    const char *callees = lost->cause == LOSS_HOLDER_FREED    ? "free delete"
                          : lost->cause == LOSS_HOLDER_SHRUNK ? "realloc reallocarray"
                                                              : site.callee;
    struct holder_text holder = losing_holder(&scope, statement, callees);
    lost->whole = holder.text;
    lost->is_in_object = holder.is_deleted && type_is_struct(type_inner(holder.type));
    if (holder.text != NULL && holder.is_pointed_to)
        name_target(lost, holder, offset);
    else if (holder.text != NULL && holder.text[0] == '*')
        name_part(lost, holder.text, string_format("%s->", holder.text + 1), holder.type, offset);
    else if (holder.text != NULL)
        name_part(lost, holder.text, NULL, holder.type, offset);
    if (lost->pointer == lost->whole)
        lost->whole = NULL;
}

static bool is_doubtful(const struct loss *loss, const struct stack *stack)
{
    struct scope scope;
    /* Optimised code keeps its copies in registers, where they are not seen. */
    return loss->certainty == LOSS_DOUBTFUL ||
           (loss->certainty == LOSS_LAST_SEEN && location_scope(lead_of(stack), &scope) &&
            scope_is_optimised(&scope) && type_is_pointer(type_of(scope_function(&scope))));
}

static void describe(struct lost *lost, const struct loss *loss)
{
    struct named_site site = site_at(loss->drop.site), cursor = site_at(loss->cursor.site);
    *lost = (struct lost){loss->drop.cause, stack_of_drop(loss->drop, site), .callee = site.callee,
                          .is_parameter = site.facts.is_parameter != 0};
    if (lost->stack == NULL || is_doubtful(loss, lost->stack)) {
        lost->cause = LOSS_UNKNOWN;
        return;
    }
    /* The names in a library's own code would mean nothing. */
    lost->container = containers_method(lost->stack);
    if (lost->container != NULL || (lost->stack->lead > 0 && loss->drop.site != NULL))
        return;
    switch (lost->cause) {
    case LOSS_ASSIGNED:
    case LOSS_OVERWRITTEN:
    case LOSS_HOLDER_FREED:
    case LOSS_HOLDER_SHRUNK:
        name_in_statement(lost, site, loss->drop.offset);
        break;
    default:
        name_in_variable(lost, site, loss->drop.offset);
    }
    lost->cursor_end = stack_of_drop(loss->cursor, cursor);
    lost->cursor = cursor.holder;
}

static const struct lost *known_of(const struct diagnosis *diagnosis)
{
    static struct memo memo;
    bool is_new = false;
    struct lost *lost =
        memo_find(&memo, (struct memo_key){{(uintptr_t)diagnosis->finding}}, sizeof *lost, &is_new);
    if (is_new && diagnosis->finding->kind == KIND_LEAK)
        describe(lost, &diagnosis->finding->leak.loss);
    return lost;
}

const struct lost *lost_of(const struct diagnosis *diagnosis)
{
    const struct lost *lost = known_of(diagnosis);
    return lost->cause != LOSS_UNKNOWN ? lost : NULL;
}

const struct stack *lost_doubtfully_at(const struct diagnosis *diagnosis)
{
    return lost_of(diagnosis) == NULL ? known_of(diagnosis)->stack : NULL;
}

bool lost_block_is_a_containers(const struct diagnosis *diagnosis)
{
    const struct stack *alloc = diagnosis->alloc;
    return containers_method(alloc) != NULL &&
           !(alloc->lead > 0 && name_is_in("make_unique", lead_of(alloc)[-1].function));
}
