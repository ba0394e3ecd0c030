/* Faults, and programs that handle them. */
#include "scenario.h"

#include <setjmp.h>
#include <threads.h>

struct node {
    long value;
    struct node *next;
};

static struct node some_node;

SCENARIO(member_of_null)
{
    struct node *node = wrong ? NULL : &some_node;
    node->next = NULL; // <- fault
}

SCENARIO(null_given_to_libc)
{
    sink = strlen(wrong ? NULL : ""); // <- fault
}

SCENARIO(index_into_failed_allocation)
{
    char *huge = malloc(wrong ? 1UL << 60 : 2000000);
    huge[1000000] = 1; // <- fault
    free(huge);
}

static void nothing(void)
{
}

SCENARIO(call_through_null)
{
    void (*function)(void) = wrong ? NULL : nothing;
    function(); // <- fault
}

SCENARIO(number_as_pointer)
{
    struct node *node = wrong ? (void *)0x7654321000 : &some_node;
    sink = node->value; // <- fault
}

SCENARIO(text_as_pointer)
{
    struct node *node = &some_node;
    free(malloc(8));
    memcpy(&node, "abcdefgh", 8 * wrong);
    sink = node->value; // <- fault
}

SCENARIO(write_to_literal)
{
    char *text = wrong ? "literal" : (char[]){"array"};
    text[0] = 'x'; // <- fault
}

SCENARIO(pointer_from_fresh_block)
{
    struct node *node = malloc(sizeof *node); // <- alloc
    if (!wrong)
        node->next = node;
    node->next->next = NULL; // <- fault
    free(node);
}

SCENARIO(fresh_pointer_given_to_libc)
{
    char **names = realloc(malloc(8), 16); // <- alloc
    if (!wrong)
        names[0] = "";
    sink = strlen(names[0]); // <- fault
    free(names);
}

SCENARIO(fresh_function_called)
{
    void (**function)(void) = malloc(8); // <- alloc
    if (!wrong)
        *function = nothing;
    (*function)(); // <- fault
    free(function);
}

SCENARIO(pointer_from_freed_block)
{
    struct node *node = malloc(sizeof *node); // <- alloc
    node->next = &some_node;
    if (wrong)
        free(node);           // <- free
    sink = node->next->value; // <- fault
    free(node);
}

static long descend(long depth)
{
    return wrong || depth < 100 ? descend(depth + 1) + 1 : 0;
}

static void *descend_in_thread(void *unused)
{
    return (void *)descend(0);
}

SCENARIO(pointer_from_past_the_end)
{
    int *row = calloc(9, sizeof *row);
    int **rows = malloc(3 * sizeof *rows); // <- alloc
    rows[0] = rows[1] = rows[2] = row;
    sink = rows[2 + wrong][8]; // <- fault
    free(row);
    free(rows);
}

SCENARIO(pointer_from_before_the_start)
{
    char **words = malloc(sizeof *words); // <- alloc
    words[0] = "word";
    sink = strlen(words[-wrong]); // <- fault
    free(words);
}

SCENARIO(endless_recursion)
{
    descend(0);
}

SCENARIO(endless_recursion_in_thread)
{
    in_thread(descend_in_thread);
}

SCENARIO(endless_recursion_in_c11_thread)
{
    thrd_t thread;
    assert(thrd_create(&thread, (thrd_start_t)descend_in_thread, NULL) == thrd_success);
    thrd_join(thread, NULL);
}

static void allocate_and_descend(long depth)
{
    free(malloc(8));
    if (wrong || depth < 100)
        allocate_and_descend(depth + 1);
}

SCENARIO(endless_recursion_that_allocates)
{
    allocate_and_descend(0);
}

SCENARIO(huge_local_array)
{
    volatile char array[wrong ? 100000000 : 100];
    array[0] = 1; // <- fault
}

static sigjmp_buf recovery;

static void recover(int signal)
{
    siglongjmp(recovery, 1);
}

static void unprotect(int signal, siginfo_t *info, void *context)
{
    mprotect((void *)((uintptr_t)info->si_addr & -getpagesize()), 1, PROT_READ | PROT_WRITE);
}

SCENARIO(own_handlers)
{
    struct sigaction old;
    assert(sigaction(SIGSEGV, NULL, &old) == 0 && old.sa_handler == SIG_DFL);
    assert(signal(SIGSEGV, recover) == SIG_DFL);
    if (sigsetjmp(recovery, 1) == 0)
        sink = *(volatile int *)8;

    struct sigaction once = {.sa_sigaction = unprotect, .sa_flags = SA_SIGINFO | SA_RESETHAND};
    assert(sigaction(SIGSEGV, &once, &old) == 0 && old.sa_handler == recover);
    char *page = valloc(getpagesize());
    mprotect(page, getpagesize(), PROT_NONE);
    page[0] = 1;
    free(page);
    assert(signal(SIGSEGV, recover) == SIG_DFL);

    char *block = malloc(16); // <- alloc
    if (sigsetjmp(recovery, 1) == 0)
        block[15 + wrong] = 1; // <- fault
    free(block);
}

SCENARIO(signal_sent_by_hand)
{
    signal(SIGSEGV, wrong ? SIG_DFL : SIG_IGN);
    raise(SIGSEGV);
}

SCENARIO(crash_after_an_overflow)
{
    char *text = malloc(10); // <- alloc
    text[9 + wrong] = 0;
    sink = *(wrong ? NULL : text);
    free(text);
}
