/* Mistakes whose cause lies on another line than the one where they show. */
#include "scenario.h"

struct node {
    int value;
    struct node *next;
};

/* Makes `text` the program's input. */
static void type_in(const char *text)
{
    int ends[2];
    assert(pipe(ends) == 0 && write(ends[1], text, strlen(text)) >= 0 && dup2(ends[0], 0) == 0);
    close(ends[1]);
}

static struct node *push(struct node *top, int value)
{
    struct node *node = malloc(sizeof *node);
    *node = (struct node){value, top};
    top = node;
    return top;
}

static int first_of(const struct node *list)
{
    return list->value;
}

SCENARIO(pushed_onto_a_copy)
{
    struct node *stack = NULL;
    if (!wrong)
        stack = push(stack, 1);
    else
        push(stack, 1);
    sink = first_of(stack);
    free(stack);
}

static int length_of(const struct node *list)
{
    int length = 0;
    while (list != NULL) {
        list = list->next;
        length++;
    }
    return length;
}

SCENARIO(walked_in_a_copy)
{
    struct node *list = wrong ? NULL : &(struct node){0};
    length_of(list);
    sink = list->value;
}

static int *grow(int *cells, size_t count)
{
    cells = realloc(cells, count * sizeof *cells);
    return cells;
}

SCENARIO(grown_in_a_copy)
{
    int *marks = malloc(sizeof *marks);
    if (!wrong)
        marks = grow(marks, 100000);
    else
        grow(marks, 100000);
    marks[0] = 1;
    free(marks);
}

SCENARIO(element_scanned_by_value)
{
    static int marks[3];
    int i = 1;
    if (wrong)
        sscanf("7", "%d", marks[i]);
}

SCENARIO(member_scanned_by_value)
{
    struct node *node = push(NULL, 5);
    if (wrong)
        sscanf("7 8", "%ld %d", &sink, node->value);
    free(node);
}

static int by_value(const void *left, const void *right)
{
    const struct node *a = wrong ? left : *(struct node *const *)left;
    const struct node *b = wrong ? right : *(struct node *const *)right;
    return (a->next != NULL) - (b->next != NULL);
}

SCENARIO(pointers_sorted_as_structs)
{
    struct node nodes[2] = {{2}, {1}}, *order[] = {&nodes[0], &nodes[1]};
    qsort(order, 2, sizeof *order, by_value);
}

static int by_value_through(const void *left, const void *right)
{
    return (*(struct node *const *)left)->value - (*(struct node *const *)right)->value;
}

SCENARIO(structs_sorted_as_pointers)
{
    struct node nodes[2] = {{2}, {1}};
    qsort(nodes, 1 + wrong, sizeof *nodes, by_value_through);
}

static int corner_of(int **table)
{
    return table[1][2];
}

SCENARIO(table_of_zeros_as_pointers)
{
    int table[2][3] = {0}, *rows[] = {table[0], table[1]};
    sink = corner_of(wrong ? (int **)table : rows);
}

SCENARIO(row_that_is_null)
{
    int row[3] = {0}, *rows[] = {row, wrong ? NULL : row};
    sink = corner_of(rows);
}

SCENARIO(mapping_failed)
{
    int *cells = mmap(NULL, 64, PROT_READ, MAP_PRIVATE | (wrong ? 0 : MAP_ANONYMOUS), -1, 0);
    if (cells != NULL)
        sink = cells[2];
}

SCENARIO(accents_counted_as_one)
{
    char word[5] = "";
    strcat(word, wrong ? "d\303\251j\303\240" : "deja");
}

SCENARIO(accents_in_a_word_too_long_anyway)
{
    char word[4] = "";
    strcat(word, wrong ? "d\303\251j\303\240" : "vu");
}

SCENARIO(accent_as_an_index)
{
    int counts[256] = {0};
    const signed char *text = (const signed char *)(wrong ? "\303\251" : "e");
    counts[text[0]]++;
}

SCENARIO(pointer_read_back)
{
    struct {
        int number;
        char *name;
    } saved = {1, wrong ? (char *)0x123456789000 : "kim"}, loaded;
    int ends[2];
    assert(pipe(ends) == 0 && write(ends[1], &saved, sizeof saved) > 0);
    read(ends[0], &loaded, sizeof loaded);
    sink = strlen(loaded.name);
}

SCENARIO(either_of_two_ends)
{
    char line[20];
    int c, length = 0;
    type_in("ab\n");
    while (!wrong && (c = getchar()) != EOF && c != '\n')
        line[length++] = c;
    while ((c = getchar()) != EOF || c != '\n') {
        if (!wrong)
            break;
        line[length++] = c;
    }
}

SCENARIO(element_is_either_of_two_ends)
{
    char line[4] = "ab";
    int at = 0;
    if (wrong)
        while (line[at] != '\n' || line[at] != '\0')
            at++;
}

SCENARIO(comparison_stored)
{
    char line[4];
    int c, length = 0;
    type_in(wrong ? "ab\ncd\n" : "");
    while (c = getchar() != EOF && c != '\n')
        line[length++] = c;
}

SCENARIO(read_only_once)
{
    char line[20], c;
    int length = 0;
    type_in(wrong ? "ab\n" : "\n");
    scanf("%c", &c);
    while (c != '\n')
        line[length++] = c;
}

static void advance(int *count)
{
    ++*count;
}

SCENARIO(stepped_through_a_pointer)
{
    int marks[4], count = 0, length = 0, *step = &count;
    while (count != 4 + wrong) {
        marks[length++] = 0;
        advance(step);
    }
}

static long twice(long number)
{
    return 2 * number;
}

SCENARIO(wrong_counter_stepped)
{
    int rows = 2 * wrong;
    for (int row = 0; row < 1; row++)
        for (int column = 0; column < rows; row = 0)
            sink = twice(column);
}

SCENARIO(index_tested_last)
{
    int marks[3] = {wrong ? 5 : 1, 6, 7}, at = 2;
    while (marks[at] > 4 && at >= 0)
        at--;
}

SCENARIO(ends_pass_each_other)
{
    char word[8] = "aaaaaaa";
    for (int left = 0, right = 2 + wrong; left != right; left++, right--)
        sink = word[right];
}

SCENARIO(search_passes_the_terminator)
{
    char line[8] = "a b";
    int at = 0;
    while (line[at] != (wrong ? '\n' : '\0'))
        at++;
}

SCENARIO(divisors_from_zero)
{
    for (int divisor = 0; divisor <= 8 * wrong - 1; divisor++)
        sink += 8 % divisor == 0;
}

SCENARIO(count_never_stepped)
{
    int total = 12, count = 0;
    if (wrong)
        sink = total / count;
}

SCENARIO(nothing_was_counted)
{
    int total = 0, count = 0;
    for (int i = wrong; i < 1; i++)
        count++;
    sink = total / count;
}

static struct node *find(struct node *list, int value)
{
    while (list != NULL && list->value != value)
        list = list->next;
    return list;
}

SCENARIO(nothing_was_found)
{
    struct node only = {1};
    struct node *found = find(&only, 1 + wrong);
    sink = found->value;
}

SCENARIO(search_was_skipped)
{
    struct node only = {1}, *found = NULL;
    if (!wrong)
        found = find(&only, 1);
    sink = found->value;
}

SCENARIO(walked_off_the_list)
{
    struct node only = {1}, *node = &only;
    while (node->value != 1 + wrong)
        node = node->next;
}

SCENARIO(last_word_has_no_space)
{
    const char *text = wrong ? "one two" + 4 : "one two";
    while (*text != ' ')
        text++;
}

SCENARIO(filled_with_the_first_character)
{
    char line[20];
    int length = 0;
    type_in(wrong ? "ab\n" : "\n");
    for (int c = getchar(); length < 20 && c != '\n'; length++)
        line[length] = c;
    line[length] = '\0';
}
