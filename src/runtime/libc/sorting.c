/* qsort, which moves the program's bytes where no mark follows them. */
#include "runtime/libc/checks.h"

#include <stdlib.h>

typedef int order_with(const void *left, const void *right, void *argument);

struct sort {
    char *items;
    size_t count, size;
    order_with *order;
    void *argument;
};

static bool sort_with_marks(const struct sort *sort);

/* Afterwards, as the program's own comparison is the better place to be stopped. */
static void check_sorted(const char *call, const struct sort *sort)
{
    if (sort->count > 1)
        check_read(call, sort->items, bytes_of(sort->count, sort->size));
}

REPLACE(void, qsort_r, void *items, size_t count, size_t size, order_with *order, void *argument)
{
    struct sort sort = {items, count, size, order, argument};
    if (!sort_with_marks(&sort))
        REAL(qsort_r)(items, count, size, order, argument);
    check_sorted("qsort_r", &sort);
}

/* As in glibc, a comparison of two parameters is given a third, which it never sees. */
REPLACE(void, qsort, void *items, size_t count, size_t size, order_with *order)
{
    struct sort sort = {items, count, size, order, NULL};
    if (!sort_with_marks(&sort))
        REAL(qsort)(items, count, size, order);
    check_sorted("qsort", &sort);
}

static int order_of_pointers(const void *left, const void *right, void *argument)
{
    const struct sort *sort = argument;
    return sort->order(*(char *const *)left, *(char *const *)right, sort->argument);
}

static void move(char *to, const char *from, size_t size)
{
    access_note_copy((uintptr_t)to, (uintptr_t)from, size);
    plain_memcpy(to, from, size);
}

/* Puts the item at sources[i] in place i, a cycle at a time. */
static void permute(const struct sort *sort, char **sources, char *spare)
{
    for (size_t first = 0; first < sort->count; first++) {
        char *start = sort->items + first * sort->size;
        if (sources[first] == start)
            continue;
        move(spare, start, sort->size);
        for (char *place = start, *source = NULL; source != start; place = source) {
            char **entry = &sources[(size_t)(place - sort->items) / sort->size];
            source = *entry;
            *entry = place;
            move(place, source == start ? spare : source, sort->size);
        }
    }
}

/* Items with unset bytes stay where they are while pointers to them are sorted. False if there are
 * none, or if this cannot be done. */
static bool sort_with_marks(const struct sort *sort)
{
    size_t bytes = bytes_of(sort->count, sort->size);
    if (!marks_count() || sort->count < 2 || reach_of(sort->items, bytes, NULL) < bytes ||
        access_first_unset((uintptr_t)sort->items, bytes) == bytes)
        return false;
    thread_enter();
    char **sources = malloc(sort->count * sizeof *sources + sort->size);
    thread_leave(false);
    if (sources == NULL)
        return false;
    for (size_t i = 0; i < sort->count; i++)
        sources[i] = sort->items + i * sort->size;
    REAL(qsort_r)(sources, sort->count, sizeof *sources, order_of_pointers, (void *)sort);
    permute(sort, sources, (char *)(sources + sort->count));
    thread_enter();
    free(sources);
    thread_leave(false);
    return true;
}
