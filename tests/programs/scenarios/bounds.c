/* Accesses outside locals and globals, and after their time. Most go through a pointer, so that
 * only the red zones can tell. */
#include "scenario.h"

#include <alloca.h>
#include <setjmp.h>
#include <sys/resource.h>

#define APART __attribute__((noipa, noinline)) static

APART void *hidden(void *pointer)
{
    __asm__("" : "+r"(pointer));
    return pointer;
}

#define AT(type, array, index) (((volatile type *)hidden(array))[index])

SCENARIO(local_overrun)
{
    int before[3] = {0};
    int marks[5] = {0}; // <- alloc
    int after[3] = {0};
    hidden(before), hidden(after);
    AT(int, marks, 4 + wrong) = 1; // <- fault
}

SCENARIO(local_underrun)
{
    int before[3] = {0};
    int marks[5] = {0}; // <- alloc
    hidden(before);
    sink = AT(int, marks, -wrong); // <- fault
}

SCENARIO(local_missed_by_far)
{
    int marks[5] = {0};                  // <- alloc
    AT(int, marks, wrong ? 100 : 4) = 1; // <- fault
}

SCENARIO(unset_local_overrun)
{
    char marks[5]; // <- alloc
    for (int i = 0; i < 5 + wrong; i++)
        AT(char, marks, i) = 1; // <- fault
}

SCENARIO(huge_local_overrun)
{
    char marks[100000] = "";                       // <- alloc
    AT(char, marks, sizeof marks - 1 + wrong) = 1; // <- fault
}

SCENARIO(local_overrun_by_libc)
{
    char marks[5] = "";                             // <- alloc
    strcpy(hidden(marks), wrong ? "seven" : "six"); // <- fault
}

SCENARIO(variable_length_overrun)
{
    int length = 5 + (int)sink;
    int marks[length];             // <- alloc
    AT(int, marks, 4 + wrong) = 1; // <- fault
}

SCENARIO(huge_variable_length_underrun)
{
    int length = 100000 + (int)sink;
    char marks[length];          // <- alloc
    AT(char, marks, -wrong) = 1; // <- fault
}

SCENARIO(alloca_overrun)
{
    char *marks = alloca(7 + (size_t)sink); // <- alloc
    AT(char, marks, 6 + wrong) = 1;         // <- fault
}

SCENARIO(static_overrun)
{
    static int marks[5];           // <- alloc
    AT(int, marks, 4 + wrong) = 1; // <- fault
}

SCENARIO(literal_overrun)
{
    sink = AT(char, "four", 4 + wrong); // <- fault
}

SCENARIO(used_after_its_block)
{
    int *kept = NULL;
    for (int i = 0; i < 2; i++) {
        int marks[5] = {0}; // <- alloc
        kept = hidden(marks);
    }
    if (wrong)
        sink = AT(int, kept, 0); // <- fault
}

SCENARIO(variable_length_used_after_its_block)
{
    int *kept = NULL;
    {
        int length = 5 + (int)sink;
        int marks[length]; // <- alloc
        kept = hidden(marks);
        *kept = 0;
    }
    if (wrong)
        sink = AT(int, kept, 0); // <- fault
}

static jmp_buf landing;

APART void *make_marks(int jumps);
APART void *make_more_marks(int length);

SCENARIO(used_after_its_function)
{
    int *kept = make_marks(0);
    for (int i = 0; i < 100; i++)
        make_marks(0);
    if (wrong)
        sink = AT(int, kept, 0); // <- fault
}

SCENARIO(used_after_its_function_and_many_jumps)
{
    for (volatile int i = 0; i < 5000; i++)
        if (setjmp(landing) == 0)
            make_marks(1);
    int *kept = make_marks(0);
    if (wrong)
        sink = AT(int, kept, 0); // <- fault
}

APART void *make_marks(int jumps)
{
    int marks[5] = {0}; // <- alloc
    void *address = hidden(marks);
    if (jumps)
        longjmp(landing, 1);
    return address;
}

SCENARIO(variable_length_used_after_its_function)
{
    int *kept = make_more_marks(5);
    if (wrong)
        sink = AT(int, kept, 0); // <- fault
}

APART void *make_more_marks(int length)
{
    int marks[length]; // <- alloc
    marks[0] = 0;
    return hidden(marks);
}

static void *overrun(void *marks);

SCENARIO(local_overrun_by_another_thread)
{
    int marks[5] = {0}; // <- alloc
    pthread_t thread;
    pthread_create(&thread, NULL, overrun, marks);
    pthread_join(thread, NULL);
}

static void *overrun(void *marks)
{
    AT(int, marks, 4 + wrong) = 1; // <- fault
    return NULL;
}

SCENARIO(overrun_after_limiting_memory)
{
    int *marks = malloc(5 * sizeof *marks); // <- alloc
    assert(setrlimit(RLIMIT_AS, &(struct rlimit){256 << 20, 256 << 20}) == 0);
    char *plenty = malloc(100 << 20);
    AT(char, plenty, 50 << 20) = 1;
    free(plenty);
    AT(int, marks, 4 + wrong) = 1; // <- fault
    free(marks);
}

SCENARIO(list_freed_before_its_link_is_read)
{
    struct node {
        int value;
        struct node *next;
    } *head = NULL;
    for (int i = 0; i < 2000; i++) {
        struct node *node = malloc(sizeof *node); // <- alloc
        *node = (struct node){i, head};
        head = node;
    }
    while (head != NULL) {
        struct node *next = head->next;
        free(head);                                                 // <- free
        head = wrong ? ((volatile struct node *)head)->next : next; // <- fault
    }
}

SCENARIO(wild_pointer_written)
{
    static int target;
    AT(int, wrong ? (void *)0x4141414141414141 : &target, 0) = 1; // <- fault
}

SCENARIO(pointer_into_the_shadow)
{
    static int target;
    AT(int, wrong ? (void *)0x80001000 : &target, 0) = 1; // <- fault
}
