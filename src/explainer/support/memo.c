#include "explainer/support/memo.h"

#include "explainer/support/allocate.h"

#include <search.h>
#include <string.h>

struct note {
    struct memo_key key;
    max_align_t answer[];
};

static int compare(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(struct memo_key));
}

void *memo_find(struct memo *memo, struct memo_key key, size_t size, bool *is_new)
{
    struct note **known = tfind(&key, &memo->tree, compare);
    struct note *note = known != NULL ? *known : allocate(1, sizeof *note + size);
    if (known == NULL) {
        note->key = key;
        granted(tsearch(note, &memo->tree, compare));
    }
    *is_new = known == NULL;
    return note->answer;
}
