#include "cli/faults/sites.h"

#include "base/private_variables.h"

#include <search.h>

/* The tree's keys are numbers, and own no memory. */
static int compare(const void *a, const void *b)
{
    return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static void keep(void *key)
{
    (void)key;
}

void sites_read(struct sites *sites, FILE *events)
{
    void *stacks = NULL;
    for (struct event event; fread(&event, sizeof event, 1, events) == 1;) {
        if (event.allocated == 1 && sites->count > 0 && sites->numbers[0] == 1) {
            sites->replaced = true;
            break;
        }
        void *key = (void *)(uintptr_t)event.stack;
        if (event.allocated == 0 || tfind(key, &stacks, compare) != NULL)
            continue;
        tsearch(key, &stacks, compare);
        if (sites->count < SITES_LIMIT)
            sites->numbers[sites->count++] = event.allocated;
        else
            sites->left_out++;
    }
    tdestroy(stacks, keep);
}
