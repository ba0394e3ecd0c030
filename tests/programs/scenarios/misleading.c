/* Mistakes whose plainest description would be a false one. */
#include "scenario.h"

SCENARIO(number_as_string)
{
    int age = 12;
    printf("age %s\n", age);
}

SCENARIO(small_pointer)
{
    int *numbers = (int *)12;
    sink = numbers[1];
}

SCENARIO(member_of_null)
{
    struct {
        int first, second;
    } *pair = NULL;
    int width = 4;
    printf("%*s", width, (char *)&pair->second + !pair->second);
}

static void leave_a_freed_pointer(void)
{
    char *text = malloc(20);
    free(text);
    /* The frame then holds the pointer, whatever the calls above left there. */
    char *volatile copies[8] = {text, text, text, text, text, text, text, text};
}

static void use_unset_pointer(void)
{
    char *name;
    strcpy(name, "bob");
}

SCENARIO(unset_pointer_hits_a_block)
{
    leave_a_freed_pointer();
    use_unset_pointer();
}

SCENARIO(negative_size)
{
    char *from = calloc(16, 1), *to = malloc(16);
    int length = -8;
    memmove(to, from, length);
}

static void *allocate_deep(int depth)
{
    return depth == 0 ? malloc(1) : allocate_deep(depth - 1);
}

SCENARIO(deep_allocation)
{
    void *block = allocate_deep(40);
    free(block);
    free(block);
}

SCENARIO(in_a_child)
{
    void *block = malloc(1);
    free(block);
    pid_t child = fork();
    if (child == 0)
        free(block);
    status_of(child);
    printf("%d", child);
}

static inline __attribute__((always_inline)) char *label_of(int number)
{
    char label[16];
    char *volatile result = label;
    sprintf(label, "%d", number);
    return result;
}

SCENARIO(inlined_function_returns_its_local)
{
    puts(label_of(wrong));
}
