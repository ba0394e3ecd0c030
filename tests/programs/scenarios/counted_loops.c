/* Loops over arrays that are long enough to be checked ahead. */
#include "scenario.h"

#define APART __attribute__((noipa)) static

enum { COUNT = 100 };

APART int *numbers(int count)
{
    int *all = malloc(COUNT * sizeof *all);
    for (int i = 0; i < count; i++)
        all[i] = i;
    return all;
}

SCENARIO(read_one_too_far)
{
    int *all = numbers(COUNT);
    long sum = 0;
    for (int i = 0, count = COUNT + wrong; i < count; i++)
        sum += all[i]; // <- fault
    sink = sum;
    free(all);
}

SCENARIO(filled_backwards_too_far)
{
    int *all = numbers(0);
    for (int i = COUNT - 1, last = -wrong; i >= last; i--)
        all[i] = i; // <- fault
    sink = all[0];
    free(all);
}

SCENARIO(last_element_never_set)
{
    int *all = numbers(COUNT - wrong);
    for (int i = 0, count = COUNT + 0 * wrong; i < count; i++)
        all[i] = all[i] * 2; // <- fault
    sink = all[0];
    free(all);
}

SCENARIO(every_other_element_set)
{
    int *all = numbers(0);
    for (int i = 0, count = COUNT + 0 * wrong; i < count; i += 2)
        all[i] = i;
    sink = all[40 + wrong] + 1; // <- fault
    free(all);
}

SCENARIO(copied_from_a_freed_block)
{
    int *from = numbers(COUNT), *to = numbers(0);
    if (wrong)
        free(from);
    for (int i = 0, count = COUNT + 0 * wrong; i < count; i++)
        to[i] = from[i] + 1; // <- fault
    sink = to[0];
    free(from), free(to);
}
