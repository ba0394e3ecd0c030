#include "explainer/kinds/sites.h"

#include "explainer/support/allocate.h"
#include "explainer/support/strings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_recursive(const struct recursion *recursion, const struct location *location)
{
    for (size_t i = 0; i < recursion->count; i++)
        if (recursion->functions[i] == location->function)
            return true;
    return false;
}

static bool comes_again(const struct stack *stack, size_t index)
{
    const struct location *location = &stack->locations[index];
    for (size_t i = index + 1; i < stack->count && location->function != NULL; i++)
        if (stack->locations[i].function == location->function &&
            stack->locations[i].file == location->file)
            return true;
    return false;
}

void sites_note_recursion(struct recursion *recursion, const struct stack *stack)
{
    for (size_t i = 0; stack != NULL && i < stack->count; i++) {
        if (!comes_again(stack, i) || is_recursive(recursion, &stack->locations[i]))
            continue;
        recursion->functions =
            granted(reallocarray(recursion->functions, recursion->count + 1, sizeof(const char *)));
        recursion->functions[recursion->count++] = stack->locations[i].function;
    }
}

/* By line, as the optimiser may copy a call. */
static const char *name_locations(const struct stack *stack, size_t first, size_t end)
{
    struct draft name;
    FILE *out = draft_open(&name);
    for (const struct location *location = &stack->locations[first];
         location < &stack->locations[end]; location++)
        fprintf(out, "%s:%" PRIu64 " ",
                or_empty(location->line != 0 ? location->file : location->module),
                location->line != 0 ? location->line : location->offset);
    return or_empty(string_keep(draft_close(&name)));
}

struct site site_of(const struct recursion *recursion, const struct stack *stack)
{
    if (stack == NULL)
        return (struct site){"", ""};
    size_t inner_end = 0;
    while (inner_end < stack->count && !is_recursive(recursion, &stack->locations[inner_end++]))
        continue;
    size_t outer = stack->count;
    while (outer > inner_end && !is_recursive(recursion, &stack->locations[outer - 1]))
        outer--;
    return (struct site){name_locations(stack, 0, inner_end),
                         name_locations(stack, outer, stack->count)};
}

bool site_is_same(struct site a, struct site b)
{
    return a.inner == b.inner &&
           strncmp(a.outer, b.outer, min_size(strlen(a.outer), strlen(b.outer))) == 0;
}
