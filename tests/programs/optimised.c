/* Correct code in which an optimiser is tempted to load members that were never written. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

struct item {
    int has_value;
    int value, other;
    char flag, spare;
    short rare;
    struct item *left, *right;
};

struct pair {
    long used, unused;
};

static APART struct item *branch(struct item *item, int go_left)
{
    return go_left ? item->left : item->right;
}

static APART int either(struct item *item)
{
    return item->has_value ? item->value : item->other;
}

static APART int both(struct item *item)
{
    return item->has_value && item->value > 3;
}

static APART void count_matches(struct item *item, const long *keys, int count)
{
    for (int i = 0; i < count; i++)
        if (keys[i] < 0)
            item->value++;
}

static APART int invariant(struct item *item, const long *keys, int count)
{
    int sum = item->has_value;
    for (int i = 0; i < count; i++)
        if (keys[i] < 0)
            sum += item->value;
    return sum;
}

static APART long first_of(struct pair pair, int wants_second)
{
    return wants_second ? pair.unused : pair.used;
}

static APART long through_a_copy(struct pair *pair, int wants_second)
{
    struct pair copy = *pair;
    return wants_second ? copy.unused : copy.used;
}

static APART void swap(struct item *a, struct item *b)
{
    struct item held = *a;
    *a = *b;
    *b = held;
}

static APART long sum_of_used(const struct pair *pairs, int count)
{
    long sum = 0;
    for (int i = 0; i < count; i++)
        sum += pairs[i].used;
    return sum;
}

int main(int argc, char **argv)
{
    enum { COUNT = 64 };
    int no = argc > 1 && strlen(argv[1]) > 1;
    struct item *items = malloc(2 * sizeof *items);
    struct pair *pairs = malloc(COUNT * sizeof *pairs);
    long *keys = calloc(COUNT, sizeof *keys);
    items->has_value = no;
    items->other = 5;
    items->right = items;
    for (int i = 0; i < COUNT; i++)
        pairs[i].used = i;
    count_matches(items, keys, COUNT + no);
    long sum = (branch(items, no) == items) + either(items) + both(items) +
               invariant(items, keys, COUNT + no) + first_of(*pairs, no) +
               through_a_copy(pairs, no) + sum_of_used(pairs, COUNT + no);
    swap(items, items + 1);
    printf("%ld\n", sum + items[1].other);
    free(items);
    free(pairs);
    free(keys);
    return 0;
}
