/* Faulting lines whose variables a report shows, or has to leave out. */
#include "scenario.h"

#include <stdbool.h>

struct pet {
    short age;
    union {
        char *name;
        long tag;
    };
    struct pet *friend;
};

static int *volatile nowhere;
static unsigned long global = 18446744073709551615UL;

SCENARIO(scalars)
{
    signed char small = -3;
    char letter = '\n';
    bool flag = true;
    float half = 0.5F;
    enum { RED, GREEN } color = GREEN;
    *nowhere = small + letter + flag + half + color + global;
}

SCENARIO(members)
{
    struct pet *pet = calloc(1, sizeof *pet);
    struct pet local = {.age = 7, .name = "Rex \"the\" dog"};
    pet->friend = &local;
    *nowhere = pet->friend->age + *local.name;
}

SCENARIO(pointers)
{
    char *live = malloc(8), *freed = malloc(8);
    char *inside = live + 3, *end = live + 8, *before = live - 1;
    void *data = &global;
    free(freed);
    *nowhere = inside < end && before < freed && data;
}

SCENARIO(being_declared)
{
    int kept = 1;
    int fresh = *nowhere + kept;
}

SCENARIO(being_changed)
{
    int target = 1, stepped = 2, addressed = 3, measured = 4, kept = 5;
    target = nowhere[stepped++] + (&addressed != NULL) + sizeof(measured) + kept;
}

SCENARIO(hidden_by_another)
{
    int depth = 1;
    for (int depth = 2; depth < 3; depth++) /* clang-format off */
        *nowhere = /* global */ depth + strlen("global");
    /* clang-format on */
}

SCENARIO(on_several_lines)
{
    int first = 1, second = 2;
    printf("%d %d %d", first, // keeps the break
           *nowhere,          // and this one
           second);
}

SCENARIO(behind_a_freed_block)
{
    struct pet *pet = calloc(1, sizeof *pet);
    free(pet);
    sink = *nowhere ? pet->age : 0;
}

__attribute__((always_inline)) static inline void inner(int amount)
{
    *nowhere = amount;
}

__attribute__((noipa, noinline)) static void outer(int amount)
{
    inner(amount);
    sink = amount;
}

SCENARIO(inlined)
{
    outer(41 + wrong);
    sink = 0;
}

static int compare(const void *left, const void *right)
{
    return *nowhere;
}

static void descend(int levels)
{
    int pair[2];
    if (levels > 0)
        descend(levels - 1);
    qsort(pair, 2, sizeof *pair, compare);
}

SCENARIO(called_back_in_recursion)
{
    descend(20);
}

SCENARIO(inside_libc)
{
    char *text = NULL;
    sink = strlen(text);
}

struct stack {
    int *items;
    size_t count, room;
};

static void push(struct stack *stack, int item)
{
    if (stack->count > stack->room)
        stack->items = realloc(stack->items, (stack->room *= 2) * sizeof item);
    stack->items[stack->count] = item;
    stack->count += 1;
}

__attribute__((noipa, noinline)) static void put(int *cells, long first, long second, long index,
                                                 int item)
{
    cells[index] = item;
    sink = first + second + index + item + cells[0];
}

SCENARIO(arguments_in_registers)
{
    put(calloc(4, sizeof(int)), 1, 2, 3 + wrong, 77);
}

SCENARIO(members_kept_in_registers)
{
    struct stack stack = {malloc(4 * sizeof(int)), 0, 4};
    for (int i = 0; i < 9; i++)
        push(&stack, i);
    free(stack.items);
}

SCENARIO(passes_done_at_once)
{
    int *from = calloc(4, sizeof(int)), *to = calloc(8, sizeof(int));
    for (int i = 0; i < 8; i++)
        to[i] = from[i] + 1;
    sink = (long)to;
}
