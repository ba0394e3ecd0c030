/* Accesses to the wrong element, or to too many, and look-alikes that must get no hint. */
#include "scenario.h"

#include <sys/syscall.h>

SCENARIO(sizeof_in_a_variable)
{
    size_t bytes = 5 * sizeof(int);
    int *numbers = malloc(bytes);
    for (int i = 0; i < 50; i++)
        numbers[i] = i;
}

struct person {
    char name[8];
};

SCENARIO(member_too_short)
{
    struct person *person = malloc(sizeof *person);
    int letter = 8;
    person->name[letter] = 'x';
}

SCENARIO(member_of_the_last_too_short)
{
    struct person *people = malloc(2 * sizeof *people);
    int letter = 8;
    people[1].name[letter] = 'x';
}

SCENARIO(cleared_one_too_far)
{
    char *bytes = malloc(5);
    for (int i = 0; i <= 5; i++)
        bytes[i] = 0;
    free(bytes);
}

SCENARIO(wrong_size_for_memset)
{
    int *numbers = malloc(3 * sizeof(int));
    memset(numbers, 0, 3 * sizeof(int *));
}

SCENARIO(inclusive_loop)
{
    int columns = 4;
    int **rows = malloc(sizeof *rows);
    rows[0] = malloc(columns * sizeof(int));
#ifdef NEVER
    for (int other = 0; other < columns; other++) {
#else
    for (int column = 0; column <= columns; column++) {
#endif
        rows[0][column] = 0;
    }
}

SCENARIO(counting_down_from_the_length)
{
    long *numbers = calloc(4, sizeof(long));
    for (int i = 4; i > 0; i--)
        numbers[i] = i;
}

SCENARIO(one_element_found_later)
{
    int *numbers = calloc(5, sizeof(int));
    numbers[5] = 7;
    free(numbers);
}

SCENARIO(one_element_by_the_kernel)
{
    int *numbers = calloc(5, sizeof *numbers);
    syscall(SYS_read, open("/dev/zero", O_RDONLY), numbers, 6 * sizeof *numbers);
    free(numbers);
}

SCENARIO(wrong_stride)
{
    int row = 1, height = 6;
    int *cells = calloc(6, sizeof(int));
    cells[row * height] = 1;
}

SCENARIO(appending)
{
    int *numbers = malloc(4 * sizeof *numbers);
    for (int used = 0;;)
        numbers[used++] = 1;
}

SCENARIO(negative_remainder)
{
    int key = -12;
    long *table = calloc(11, sizeof(long));
    table[key % 11] = key;
}

SCENARIO(pointer_walks_back)
{
    int *cursor = malloc(sizeof(int));
    *--cursor = 1;
}

SCENARIO(unsigned_countdown)
{
    int *numbers = calloc(5, sizeof *numbers);
    for (size_t i = 4; i >= 0; i--)
        sink += numbers[i];
}

SCENARIO(double_scanned_into_a_float)
{
    float *number = malloc(sizeof *number);
    sscanf("2.5", "%lf", number);
}

SCENARIO(counting_from_garbage)
{
    int *counts = malloc(4 * sizeof(int));
    counts[2]++;
}

SCENARIO(adding_garbage)
{
    int *totals = calloc(4, sizeof(int));
    int *unset = malloc(4 * sizeof(int));
    totals[2] += unset[2];
}

SCENARIO(index_far_past_the_end)
{
    int *numbers = calloc(5, sizeof *numbers);
    sink = numbers[8];
}

SCENARIO(index_far_before_the_start)
{
    char *cells = calloc(36, 1);
    sink = cells[-6];
}

SCENARIO(canary_crossed_before_the_fence)
{
    long *numbers = malloc(sizeof *numbers);
    numbers[1] = 1;
    numbers[2] = 2;
}

SCENARIO(more_offered_than_fits)
{
    char *bytes = malloc(4);
    sink = read(STDIN_FILENO, bytes, 8 + wrong);
}

SCENARIO(neighbour_on_the_last_pass)
{
    int n = 6, done = 0;
    int *numbers = calloc(n, sizeof(int));
    for (int j = 0; j < n - done; j++)
        sink = numbers[j] > numbers[j + 1];
}

#define ROWS 4
#define NEW(type, count) malloc((count) * sizeof(type))

SCENARIO(bound_in_a_macro)
{
    double *heights = NEW(double, ROWS);
    for (int i = 1; i <= ROWS; i++)
        *(heights + i) = i;
}

#ifndef COLUMNS
#define COLUMNS 8
#endif

SCENARIO(bound_that_a_flag_may_set)
{
    int *cells = calloc(COLUMNS / 2, sizeof(int));
    for (int i = 0; i <= COLUMNS; i++)
        cells[i] = i;
}

SCENARIO(scanned_one_too_far)
{
    int n = 4;
    int *numbers = malloc(n * sizeof(int));
    for (int i = 0; i <= n; i++)
        sscanf("5", "%d", &numbers[i]);
}

SCENARIO(named_one_too_far)
{
    struct person *people = malloc(2 * sizeof *people);
    for (int i = 0; i <= 2; i++)
        strcpy(people[i].name, "");
}

SCENARIO(tested_after_the_first_pass)
{
    int *numbers = calloc(4, sizeof(int)), i = 0;
    do {
        numbers[i] = 1;
        i = i + 1;
    } while (i <= 4);
}

SCENARIO(reversed_from_the_length)
{
    int n = 4;
    int *from = calloc(n, sizeof(int)), *to = calloc(n + 1, sizeof(int));
    for (int i = 0; i <= n; i++)
        to[i] = from[n - i];
}

SCENARIO(counter_stepped_by_another_loop)
{
    int *numbers = calloc(4, sizeof(int));
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; i++)
            numbers[i] = j;
}

SCENARIO(remainder_in_another_subscript)
{
    int *from = calloc(4, sizeof(int)), *to = calloc(4, sizeof(int));
    int before = -1, key = 7;
    to[key % 4] = from[before];
}

SCENARIO(index_times_sizeof)
{
    float *numbers = calloc(4, sizeof(float));
    for (int i = 0; i < 4; i++)
        *(numbers + i * sizeof(float)) = 1;
}

SCENARIO(adding_to_garbage_in_full)
{
    int *totals = malloc(4 * sizeof(int));
    totals[2] = totals[2] + 1;
}

SCENARIO(stepping_only_the_index)
{
    int *numbers = malloc(4 * sizeof(int)), next = 0;
    sink = numbers[next++];
}
