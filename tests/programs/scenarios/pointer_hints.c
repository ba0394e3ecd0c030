/* Pointers that are stale, unset or not from malloc, and look-alikes that must get no hint. */
#include "scenario.h"

#include <time.h>

typedef struct node {
    int value;
    struct node *next;
    char *name;
} Node;

SCENARIO(kept_across_realloc)
{
    int *numbers = calloc(2, sizeof(int));
    int *second = &numbers[1];
    numbers = realloc(numbers, 100 * sizeof(int));
    *second = 1;
}

SCENARIO(freed_after_realloc)
{
    char *old = malloc(2);
    sink = (long)realloc(old, 100);
    free(old);
}

SCENARIO(next_after_free)
{
    Node *head = calloc(1, sizeof *head);
    for (Node *node = head; node != NULL; node = node->next)
        free(node);
}

SCENARIO(alias_after_free)
{
    Node *head = calloc(1, sizeof *head);
    Node *tail = head;
    free(head);
    sink = tail->value;
}

SCENARIO(advanced_pointer)
{
    free(strdup("  word") + 2);
}

SCENARIO(free_of_local)
{
    char local[8];
    free(local);
}

SCENARIO(free_of_global)
{
    static int table[4];
    free(table + 1);
}

SCENARIO(free_of_literal)
{
    free("unnamed");
}

SCENARIO(free_of_nonsense)
{
    free((void *)0x123456789000);
}

SCENARIO(free_of_getenv)
{
    free(getenv("PATH"));
}

SCENARIO(free_of_localtime)
{
    free(localtime(&(time_t){0}));
}

SCENARIO(member_never_set)
{
    Node *node = malloc(sizeof *node);
    node->value = 1;
    node->name = NULL;
    Node *next = node->next;
    sink = next->value;
}

SCENARIO(member_never_set_on_the_line)
{
    Node *node = malloc(sizeof *node);
    sink = node->next != NULL;
}

static void spoil_the_stack(void)
{
    char junk[256];
    memset(junk, 'x', sizeof junk);
}

static void use_local_pointer(void)
{
    int *counter;
    *counter = 1;
}

SCENARIO(local_never_set)
{
    spoil_the_stack();
    use_local_pointer();
}

#define FIND(result) ((result) = NULL)

SCENARIO(local_set_by_a_macro)
{
    Node *found;
    FIND(found);
    found->value = 1;
}

SCENARIO(allocation_not_checked)
{
    int length = -3;
    int *numbers = malloc(length * sizeof(int));
    numbers[0] = 1;
}

SCENARIO(unrelated_null)
{
    int *numbers = malloc(SIZE_MAX / 2);
    Node *node = NULL;
    node->value = numbers == NULL;
}

SCENARIO(scanf_without_ampersand)
{
    int age = 0;
    sscanf("3", "%d", age);
}

SCENARIO(element_scanned_without_ampersand)
{
    int numbers[] = {100000};
    sscanf("7", "%d", numbers[0]);
}

SCENARIO(number_in_a_pointer)
{
    long *population = (long *)8400000;
    sink = *population;
}

SCENARIO(unset_local_that_is_not_used)
{
    int *unset, *none = NULL;
    sink = wrong ? *none : *unset;
}
