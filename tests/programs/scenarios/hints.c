/* Mistakes that deserve a hint, and mistakes that look like them and must not get it. */
#include "scenario.h"

#include <dirent.h>
#include <regex.h>
#include <sys/syscall.h>
#include <time.h>
#include <wchar.h>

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

SCENARIO(sizeof_in_a_variable)
{
    size_t bytes = 5 * sizeof(int);
    int *numbers = malloc(bytes);
    for (int i = 0; i < 50; i++)
        numbers[i] = i;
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

SCENARIO(open_array)
{
    struct packet *packet = malloc(sizeof *packet + 8);
    char *past = packet->bytes + 8;
    *past = 1;
}

SCENARIO(strlen_alone)
{
    const char *name = "Alice";
    strcpy(malloc(strlen(name)), name);
}

SCENARIO(terminator_by_hand)
{
    int length = 3;
    char *word = memcpy(malloc(length), "abc", length);
    word[length] = '\0';
}

SCENARIO(terminator_by_memcpy)
{
    char *word = malloc(3);
    memcpy(word, "abc", 4);
}

SCENARIO(no_terminator_at_all)
{
    puts(memcpy(malloc(3), "abc", 3));
}

SCENARIO(terminator_past_the_end)
{
    char *word = memcpy(malloc(3), "abc", 3);
    word[3] = '\0';
    puts(word);
}

SCENARIO(separator_not_counted)
{
    char *path = malloc(strlen("a") + strlen("b") + 1);
    sprintf(path, "%s/%s", "a", "b");
}

SCENARIO(word_of_any_length)
{
    char *word = malloc(10);
    sscanf("extraordinarily", "%s", word);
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

SCENARIO(strcat_onto_nothing)
{
    char *text = malloc(20);
    strcat(text, "hello");
}

SCENARIO(strcat_of_nothing)
{
    char *text = calloc(100, 1);
    char *unset = malloc(20);
    strcat(text, unset);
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

SCENARIO(number_in_a_pointer)
{
    long *population = (long *)8400000;
    sink = *population;
}

SCENARIO(literal_changed)
{
    strtok("a,b", ",");
}

SCENARIO(shift_by_memcpy)
{
    char *bytes = calloc(10, 1);
    memcpy(bytes + 1, bytes, 9);
}

SCENARIO(shift_by_strcpy)
{
    char *text = strdup("hello");
    strcpy(text, text + 1);
}

SCENARIO(file_left_open)
{
    sink = fopen("/dev/null", "r") != NULL;
}

static int odd(int number);

static int even(int number)
{
    return !odd(number + 1);
}

static int odd(int number)
{
    return !even(number + 1);
}

SCENARIO(mutual_recursion)
{
    sink = even(0);
}

SCENARIO(huge_local)
{
    volatile char huge[100 << 20];
    huge[0] = 1;
}

SCENARIO(sizeof_a_type_used_nowhere_else)
{
    typedef struct {
        int id;
    } Key;
    Node *node = malloc(sizeof(Key));
    node->next = NULL;
}

SCENARIO(capacity_doubled_from_zero)
{
    int capacity = 0, *numbers = NULL;
    numbers = realloc(numbers, 2 * capacity * sizeof *numbers);
    numbers[0] = 1;
}

SCENARIO(wide_terminator_past_the_end)
{
    wchar_t *text = malloc(2 * sizeof *text);
    for (int i = 0; i < 3; i++)
        text[i] = L"ab"[i];
    free(text);
}

SCENARIO(wide_terminator_by_wcscpy)
{
    wchar_t *text = malloc(2 * sizeof *text);
    wcscpy(text, L"ab");
}

SCENARIO(one_element_by_the_kernel)
{
    int *numbers = calloc(5, sizeof *numbers);
    syscall(SYS_read, open("/dev/zero", O_RDONLY), numbers, 6 * sizeof *numbers);
    free(numbers);
}

SCENARIO(double_scanned_into_a_float)
{
    float *number = malloc(sizeof *number);
    sscanf("2.5", "%lf", number);
}

SCENARIO(element_scanned_without_ampersand)
{
    int numbers[] = {100000};
    sscanf("7", "%d", numbers[0]);
}

SCENARIO(unsigned_countdown)
{
    int *numbers = calloc(5, sizeof *numbers);
    for (size_t i = 4; i >= 0; i--)
        sink += numbers[i];
}

SCENARIO(fopen_not_checked)
{
    FILE *file = fopen("/no/such/file", "r");
    sink = fgetc(file);
}

SCENARIO(free_of_getenv)
{
    free(getenv("PATH"));
}

SCENARIO(free_of_stdin)
{
    free(stdin);
}

SCENARIO(free_of_localtime)
{
    free(localtime(&(time_t){0}));
}

SCENARIO(free_of_an_open_file)
{
    FILE *file = fopen("/dev/null", "r");
    FILE *copy = memcpy(malloc(sizeof *file), file, sizeof *file);
    free(copy);
    wrong ? free(file) : (void)fclose(file);
}

SCENARIO(file_closed_twice)
{
    FILE *file = fopen("/dev/null", "r");
    for (int i = 0; i <= wrong; i++)
        fclose(file);
}

SCENARIO(directory_closed_twice)
{
    DIR *directory = opendir("/");
    for (int i = 0; i <= wrong; i++)
        closedir(directory);
}

SCENARIO(file_used_after_closing)
{
    FILE *file = fopen("/dev/null", "r");
    fclose(file);
    sink = fgetc(file);
}

SCENARIO(directory_left_open)
{
    sink = opendir("/") != NULL;
}

SCENARIO(pattern_never_released)
{
    regex_t *pattern = malloc(sizeof *pattern);
    regcomp(pattern, "a", 0);
    free(pattern);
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

/* The leak makes heapguard call exit again, which then trips over the stream. */
SCENARIO(crash_in_the_last_flush)
{
    sink = malloc(1) != NULL;
    fopen("/dev/null", "w")->_chain = (void *)8;
}
