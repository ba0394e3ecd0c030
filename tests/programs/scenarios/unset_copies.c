/* Unwritten values that pass through a local or a macro, and uses that look much the same. */
#include "scenario.h"

#define SWAP(type, a, b)                                                                           \
    do {                                                                                           \
        type held = (a);                                                                           \
        (a) = (b);                                                                                 \
        (b) = held;                                                                                \
    } while (0)
#define MOVE(array, to, from) array[to] = array[from]
#define ADD(total, amount) total = total + amount
#define SHOW(value) sink = abs(value)

__attribute__((noipa, noinline)) static void swap(int *a, int *b)
{
    int held;
    held = *a;
    *a = *b;
    *b = held;
}

SCENARIO(values_only_passed_on)
{
    int *numbers = malloc(16 * sizeof *numbers);
    for (int i = 0; i < 2 + wrong; i++) {
        int held = numbers[i];
        numbers[i] = numbers[4 - i];
        numbers[4 - i] = held;
    }
    swap(numbers + 6, numbers + 8);
    SWAP(int, numbers[10], numbers[wrong + 12]);
    MOVE(numbers, wrong, 14);
    sink = (long)numbers;
    free(numbers);
}

/* Each of these loads but the idle one is of a value that is used. */
SCENARIO(values_also_used)
{
    int *from = malloc(32 * sizeof *from), *to = calloc(2, sizeof *to);
    int tested = from[0];
    int changed = from[2];
    int handed_over = from[4];
    int idle = from[6];
    to[0] = tested;
    to[1] = tested > 0;
    changed++;
    to[0] = changed;
    sink = handed_over;
    ADD(to[0], from[8]);
    SHOW(from[10]);
    MOVE(to, 0, from[12] & 1);
    // clang-format off
    if (from[14]) MOVE(to, 0, 1);
    // clang-format on
    free(to), free(from);
}
