// Divide and conquer that copies its input at each level, so that few allocating stacks are alike.
#include <stdio.h>
#include <stdlib.h>

enum { ITEMS = 3000, ROUNDS = 700 };

#define APART __attribute__((noinline)) static

APART unsigned *select_items(const unsigned *items, int count, int shift, unsigned wanted,
                             int *found)
{
    unsigned *chosen = malloc(count * sizeof *chosen);
    *found = 0;
    for (int i = 0; i < count; i++)
        if ((items[i] >> shift) % 3 == wanted)
            chosen[(*found)++] = items[i];
    return chosen;
}

APART unsigned long weigh(const unsigned *items, int count, int shift)
{
    if (count <= 1 || shift > 28)
        return count > 0 ? items[0] % 1000 : 0;
    int sizes[3];
    unsigned *low = select_items(items, count, shift, 0, &sizes[0]);
    unsigned *middle = select_items(items, count, shift, 1, &sizes[1]);
    unsigned *high = select_items(items, count, shift, 2, &sizes[2]);
    unsigned long weight = weigh(low, sizes[0], shift + 2);
    weight += 2 * weigh(middle, sizes[1], shift + 2);
    weight += 3 * weigh(high, sizes[2], shift + 2);
    free(low);
    free(middle);
    free(high);
    return weight % 1000003;
}

int main(void)
{
    unsigned *items = malloc(ITEMS * sizeof *items), state = 1;
    unsigned long total = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < ITEMS; i++)
            items[i] = state = state * 1664525 + 1013904223;
        total += weigh(items, ITEMS, 0);
    }
    printf("%lu\n", total);
    free(items);
    return 0;
}
