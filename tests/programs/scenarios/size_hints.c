/* Blocks that are allocated too small, and look-alikes that must get no hint. */
#include "scenario.h"

typedef struct node {
    int value;
    struct node *next;
    char *name;
} Node, *List;

struct packet {
    long length;
    char bytes[];
};

static void *xmalloc(size_t size)
{
    void *block = malloc(size);
    assert(block != NULL);
    return block;
}

static double *new_row(int length)
{
    return malloc(length * sizeof(float));
}

SCENARIO(sizeof_variable)
{
    struct node *node = malloc(sizeof node);
    node->next = NULL;
}

SCENARIO(sizeof_typedef_in_a_wrapper)
{
    List list = (List)xmalloc(sizeof(List));
    list->next = NULL;
}

SCENARIO(sizeof_string)
{
    const char *text = "more than eight";
    char *copy = malloc(sizeof(text) + 1);
    strcpy(copy, text);
}

SCENARIO(sizeof_array_parameter)
{
    int *numbers = malloc(sizeof(numbers));
    numbers[2] = 1;
}

SCENARIO(array_of_pointers)
{
    Node **nodes = malloc(3 * sizeof(Node *));
    nodes[7] = NULL;
}

SCENARIO(sizeof_another_type)
{
    double *row = new_row(4);
    row[2] = 1;
}

SCENARIO(sizeof_a_type_used_nowhere_else)
{
    typedef struct {
        int id;
    } Key;
    Node *node = malloc(sizeof(Key));
    node->next = NULL;
}

SCENARIO(count_without_sizeof)
{
    int n = 20;
    int *terms = malloc(n);
    for (int i = 0; i < n; i++)
        terms[i] = i;
}

SCENARIO(less_than_one_element)
{
    Node *node = malloc(1);
    node->value = 1;
}

SCENARIO(sum_without_parentheses)
{
    int n = 4;
    long *list = malloc(sizeof(long) * n + 1);
    list[n] = 1;
}

SCENARIO(growth_without_sizeof)
{
    int room = 4;
    int *numbers = malloc(room * sizeof(int));
    numbers = realloc(numbers, 2 * room);
    numbers[2] = 1;
}

static void fill(size_t amount)
{
    int *numbers = malloc(amount);
    numbers[2] = 1;
}

SCENARIO(size_from_elsewhere)
{
    fill(8);
}

SCENARIO(allocated_before_counting)
{
    int n = 0;
    int *numbers = malloc(n * sizeof(int));
    n = 3;
    numbers[n - 1] = 1;
}

SCENARIO(capacity_doubled_from_zero)
{
    int capacity = 0, *numbers = NULL;
    numbers = realloc(numbers, 2 * capacity * sizeof *numbers);
    numbers[0] = 1;
}

SCENARIO(open_array)
{
    struct packet *packet = malloc(sizeof *packet + 8);
    char *past = packet->bytes + 8;
    *past = 1;
}

SCENARIO(sizeof_a_calculation)
{
    int n = 5;
    int *numbers = malloc(sizeof(n * sizeof(int)));
    numbers[2] = 1;
}

SCENARIO(sizeof_a_length)
{
    const char *text = "more than eight";
    strcpy(malloc(sizeof(strlen(text))), text);
}

SCENARIO(sizeof_a_row)
{
    Node grid[2][2] = {0};
    Node *row = malloc(sizeof grid[0]);
    row[4].value = grid[1][1].value;
}

SCENARIO(area_without_sizeof)
{
    int rows = 4, columns = 4;
    int *cells = malloc(rows * columns);
    cells[1 * columns] = 1;
}
