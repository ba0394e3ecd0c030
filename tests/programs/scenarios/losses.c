/* Each gives up the last pointer to a block at the marked line. */
#include "scenario.h"

#include <setjmp.h>

struct node {
    int key;
    char *name;
    struct node *next, *previous;
};

struct list {
    struct node *head, *tail;
};

static struct node *make(int key)
{
    struct node *node = calloc(1, sizeof *node);
    node->key = key;
    return node;
}

static void append(struct list *list, int key)
{
    struct node *node = make(key);
    node->previous = list->tail;
    *(list->tail != NULL ? &list->tail->next : &list->head) = node;
    list->tail = node;
}

static void free_all(struct node *node)
{
    for (struct node *next; node != NULL; node = next) {
        next = node->next;
        free(node->name);
        free(node);
    }
}

static void look_at(const char *text)
{
    const char *each = text;
    while (*each != '\0')
        sink += *each++;
}

static void *checked_malloc(size_t size)
{
    void *block = malloc(size);
    if (block == NULL)
        abort();
    return block;
}

SCENARIO(variable_assigned)
{
    char *name = strdup("first");
    look_at(name);
    if (!wrong)
        free(name);
    name = strdup("second"); // <- lost
    free(name);
}

SCENARIO(never_used)
{
    int marks[2] = {0};
    int *mark = wrong ? malloc(sizeof *mark) : NULL;
    mark = &marks[1]; // <- lost
    sink = *mark;
}

SCENARIO(global_assigned)
{
    static char *names[4];
    int i = 2;
    names[i] = strdup("first");
    if (!wrong)
        free(names[i]);
    names[i] = NULL; // <- lost
}

SCENARIO(early_return)
{
    char *line = strdup("a,b");
    char *comma = strchr(line, ',');
    if (wrong && comma != NULL)
        return; // <- lost
    free(line);
}

SCENARIO(break_on_two_tests)
{
    for (int i = 0; i < 3; i++) {
        char *word = strdup("word");
        if (wrong && i == 1)
            break; // <- lost
        free(word);
    }
}

SCENARIO(end_of_loop)
{
    for (int i = 0; i < 3; i++) {
        char *word = strdup("}");
        look_at(word);
        if (!wrong) {
            free(word);
        }
    } // <- lost
    sink = 0;
}

SCENARIO(token_outlives_line)
{
    char *line, *token;
    for (int i = 0; i < 2; i++) {
        line = strdup(" two words");
        token = strtok(line, " ");
        if (!wrong)
            free(line);
        line = NULL; // <- lost
    }
}

SCENARIO(swapped_first)
{
    char *left = strdup("left"), *right = strdup("right");
    char *spare = left;
    left = right;
    right = spare;
    spare = NULL;
    free(left);
    if (!wrong)
        free(right);
} // <- lost

SCENARIO(result_passed_on)
{
    char *kept = NULL;
    look_at(wrong ? strdup("passed") : (kept = strdup("kept"))); // <- lost
    free(kept);
}

SCENARIO(result_walked_by_callee)
{
    if (wrong)
        look_at(strdup("passed")); // <- lost
}

SCENARIO(struct_copied_over)
{
    struct node *to = make(1), from = {2};
    to->name = strdup("name");
    if (!wrong)
        free(to->name);
    *to = from; // <- lost
    free(to);
}

SCENARIO(array_shifted)
{
    char **names = malloc(3 * sizeof *names);
    for (int i = 0; i < 3; i++)
        names[i] = strdup("name");
    if (!wrong)
        free(names[0]);
    memmove(names, names + 1, 2 * sizeof *names); // <- lost
    free(names[0]);
    free(names[1]);
    free(names);
}

static int by_text(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

SCENARIO(local_array_sorted)
{
    char *words[] = {strdup("b"), strdup("a")};
    qsort(words, 2, sizeof *words, by_text);
    for (int i = wrong; i < 2; i++)
        free(words[i]);
} // <- lost

SCENARIO(printed_over)
{
    char *text = NULL;
    asprintf(&text, "%d", 1);
    look_at(text);
    if (!wrong)
        free(text);
    asprintf(&text, "%d", 2); // <- lost
    free(text);
}

static struct node named(const char *name)
{
    struct node node = {.name = strdup(name)};
    return node;
}

SCENARIO(returned_struct_ends)
{
    struct node pet = named("Rex");
    look_at(pet.name);
    if (!wrong)
        free(pet.name);
} // <- lost

static void rename_copy(struct node pet);
SCENARIO(struct_by_value)
{
    rename_copy((struct node){0});
}

static void rename_copy(struct node pet)
{
    pet.name = strdup("Rex");
    if (!wrong)
        free(pet.name);
} // <- lost

static char *pop(struct list *list)
{
    struct node *node = list->head;
    char *name = node->name;
    list->head = list->tail = NULL;
    free(node);
    return name;
}

SCENARIO(popped_and_forgotten)
{
    struct list list = {0};
    append(&list, 1);
    list.head->name = strdup("name");
    char *name = pop(&list);
    if (!wrong)
        free(name);
} // <- lost

SCENARIO(unlinked_both_ways)
{
    struct list list = {0};
    for (int key = 0; key < 3; key++)
        append(&list, key);
    struct node *node = list.head->next;
    node->previous->next = node->next;
    node->next->previous = node->previous; // <- lost
    if (!wrong)
        free(node);
    free_all(list.head);
}

SCENARIO(lent_to_a_struct)
{
    char *buffer = strdup("buffer");
    struct node *user = make(1);
    user->name = buffer;
    user->name = NULL;
    free(user);
    if (!wrong)
        free(buffer);
} // <- lost

SCENARIO(two_way_list_freed)
{
    struct list *list = calloc(1, sizeof *list);
    for (int key = 0; key < 3; key++)
        append(list, key);
    if (!wrong)
        free_all(list->head);
    free(list); // <- lost
}

SCENARIO(rows_not_freed)
{
    int **rows = malloc(2 * sizeof *rows);
    for (int i = 0; i < 2; i++)
        rows[i] = calloc(3, sizeof **rows);
    for (int i = 0; i < 2 && !wrong; i++)
        free(rows[i]);
    free(rows); // <- lost
}

SCENARIO(grown_and_freed)
{
    char **words = malloc(sizeof *words);
    words[0] = strdup("word");
    words = realloc(words, 100 * sizeof *words);
    if (!wrong)
        free(words[0]);
    free(words); // <- lost
}

SCENARIO(realloc_fails)
{
    char *text = strdup("text");
    text = realloc(text, 10); // <- lost
    free(text);
}

static jmp_buf way_out;
static void give_up(void);
SCENARIO(jumped_out)
{
    if (setjmp(way_out) == 0)
        give_up();
}

static void give_up(void)
{
    char *text = strdup("text");
    if (!wrong)
        free(text);
    longjmp(way_out, 1); // <- lost
}

static pthread_barrier_t handed_over;
static void *work(void *job);
SCENARIO(argument_of_a_thread)
{
    pthread_t thread;
    pthread_barrier_init(&handed_over, NULL, 2);
    pthread_create(&thread, NULL, work, strdup("job"));
    pthread_barrier_wait(&handed_over);
    pthread_join(thread, NULL);
}

static void *work(void *job)
{
    pthread_barrier_wait(&handed_over);
    if (!wrong)
        free(job);
    return NULL; // <- lost
}

SCENARIO(after_much_work)
{
    struct node *busy = make(0);
    for (int i = 0; i < 5000000; i++) {
        struct node *each = busy;
        sink += each->key;
    }
    free(busy);
    char *late = strdup("late");
    if (!wrong)
        free(late);
} // <- lost

SCENARIO(exit_follows)
{
    struct node *pet = make(1);
    pet->name = strdup("Rex");
    if (!wrong)
        free(pet->name);
    free(pet); // <- lost
    exit(0);
}

/* In these, the last pointer goes where it cannot be seen. */

SCENARIO(cleared_by_the_byte)
{
    struct node *pet = make(1);
    {
        char *name = strdup("Rex");
        pet->name = name;
    }
    for (size_t i = 0; i < sizeof *pet; i++)
        ((char *)pet)[i] = 0;
    free(pet);
}

SCENARIO(kept_as_a_number)
{
    static volatile uintptr_t number;
    {
        char *name = strdup("Rex");
        number = (uintptr_t)name;
    }
    number = 0;
}

SCENARIO(kept_by_libc)
{
    pthread_key_t key;
    pthread_key_create(&key, NULL);
    {
        char *name = strdup("Rex");
        pthread_setspecific(key, name);
    }
    pthread_setspecific(key, NULL);
}

static void jump_back(void)
{
    longjmp(way_out, 1);
}

static void hold_and_jump(void)
{
    char *text = strdup("text");
    look_at(text);
    jump_back();
}

SCENARIO(jumped_over)
{
    if (setjmp(way_out) == 0)
        hold_and_jump();
}

SCENARIO(too_busy_to_follow)
{
    static struct node *volatile kept;
    {
        struct node *node = make(0);
        for (int i = 0; i < 100000; i++) {
            struct node *each = node;
            sink += each->key;
        }
        kept = node;
    }
    kept = NULL;
}

/* Only rebuilt code can see this one go. */
SCENARIO(copied_to_a_larger_array)
{
    static char **volatile words, **volatile larger;
    words = malloc(sizeof *words);
    words[0] = strdup("word");
    larger = calloc(2, sizeof *larger);
    larger[0] = words[0];
    free(words);
    *(char *volatile *)larger = NULL;
}

/* And these make several findings. */

SCENARIO(one_stack_two_mistakes)
{
    for (int i = 0; i < 4; i++) {
        char *text = strdup("text");
        if (i % 2 == 0)
            continue;
        text = NULL;
    }
}

SCENARIO(one_mistake_many_blocks)
{
    for (int i = 0; i < 20000; i++) {
        char *text = strdup("text");
    }
}

SCENARIO(through_a_helper)
{
    int *marks = checked_malloc(2 * sizeof *marks); // <- alloc
    marks[0] = 7;
    marks[1] = 9;
    marks = NULL;
}
