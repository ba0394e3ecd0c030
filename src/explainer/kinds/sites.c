#include "explainer/kinds/sites.h"

#include "explainer/support/allocate.h"
#include "explainer/support/strings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_recursive(const struct recursion *recursion, const struct place *place)
{
    for (size_t i = 0; i < recursion->count; i++)
        if (recursion->functions[i] == place->function)
            return true;
    return false;
}

static bool comes_again(const struct stack *stack, size_t index)
{
    const struct place *place = &stack->places[index];
    for (size_t i = index + 1; i < stack->count && place->function != NULL; i++)
        if (stack->places[i].function == place->function && stack->places[i].file == place->file)
            return true;
    return false;
}

void sites_note_recursion(struct recursion *recursion, const struct stack *stack)
{
    for (size_t i = 0; stack != NULL && i < stack->count; i++) {
        if (!comes_again(stack, i) || is_recursive(recursion, &stack->places[i]))
            continue;
        recursion->functions =
            granted(reallocarray(recursion->functions, recursion->count + 1, sizeof(const char *)));
        recursion->functions[recursion->count++] = stack->places[i].function;
    }
}

/* By line, as the optimiser may copy a call. */
static const char *name_places(const struct stack *stack, size_t first, size_t end)
{
    struct draft name;
    FILE *out = draft_open(&name);
    for (const struct place *place = &stack->places[first]; place < &stack->places[end]; place++)
        fprintf(out, "%s:%" PRIu64 " ", or_empty(place->line != 0 ? place->file : place->module),
                place->line != 0 ? place->line : place->offset);
    return or_empty(string_keep(draft_close(&name)));
}

struct site site_of(const struct recursion *recursion, const struct stack *stack)
{
    if (stack == NULL)
        return (struct site){"", ""};
    size_t inner_end = 0;
    while (inner_end < stack->count && !is_recursive(recursion, &stack->places[inner_end++]))
        continue;
    size_t outer = stack->count;
    while (outer > inner_end && !is_recursive(recursion, &stack->places[outer - 1]))
        outer--;
    return (struct site){name_places(stack, 0, inner_end), name_places(stack, outer, stack->count)};
}

bool site_is_same(struct site a, struct site b)
{
    return a.inner == b.inner &&
           strncmp(a.outer, b.outer, min_size(strlen(a.outer), strlen(b.outer))) == 0;
}
