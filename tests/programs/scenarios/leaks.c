/* Blocks that are lost, and places where a correct program may keep a pointer. */
#include "scenario.h"

#include <locale.h>
#include <pwd.h>
#include <semaphore.h>
#include <time.h>

struct node {
    struct node *next;
    char *name;
};

static void *volatile kept;

static void keep_unless_wrong(void *block)
{
    kept = wrong ? NULL : block;
}

SCENARIO(one_block)
{
    keep_unless_wrong(malloc(10)); // <- alloc
}

SCENARIO(cycle)
{
    struct node *nodes[2];
    for (int i = 0; i < 2; i++)
        nodes[i] = malloc(sizeof(struct node)); // <- alloc
    nodes[0]->next = nodes[1];
    nodes[1]->next = nodes[0];
    keep_unless_wrong(nodes[1]);
}

SCENARIO(held_by_a_freed_block)
{
    struct node *node = malloc(sizeof *node);
    node->name = malloc(10); // <- alloc
    keep_unless_wrong(node->name);
    free(node);
}

SCENARIO(split_by_strtok)
{
    keep_unless_wrong(strtok(strdup("some words"), " ")); // <- alloc
}

static void litter_the_stack(void *block)
{
    void *volatile copies[2000];
    for (int i = 0; i < 2000; i++)
        copies[i] = block;
    keep_unless_wrong(block);
}

SCENARIO(left_on_the_dead_stack)
{
    litter_the_stack(malloc(10)); // <- alloc
}

static __thread void *volatile thread_local_block;

static void *lose_in_thread(void *block)
{
    litter_the_stack(block);
    return thread_local_block = block;
}

SCENARIO(left_by_an_ended_thread)
{
    pthread_t thread;
    pthread_create(&thread, NULL, lose_in_thread, malloc(10)); // <- alloc
    pthread_join(thread, NULL);
}

static sem_t ready;

static void *hold_and_sleep(void *unused)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    void *volatile on_stack = malloc(1);
    thread_local_block = malloc(2);
    sem_post(&ready);
    sleep(1000);
    puts("woken early");
    return on_stack;
}

static void *hold_in_register(void *unused)
{
    register void *block = malloc(3);
    sem_post(&ready);
    for (;;)
        __asm__ volatile("" : "+r"(block));
}

SCENARIO(beside_running_threads)
{
    pthread_t thread;
    sem_init(&ready, 0, 0);
    pthread_create(&thread, NULL, hold_and_sleep, NULL);
    pthread_create(&thread, NULL, hold_in_register, NULL);
    sem_wait(&ready);
    sem_wait(&ready);
    keep_unless_wrong(malloc(10)); // <- alloc
}

static void *outlive_main(void *main_thread)
{
    pthread_join((pthread_t)main_thread, NULL);
    return NULL;
}

SCENARIO(after_main_has_ended)
{
    pthread_t thread;
    keep_unless_wrong(malloc(10)); // <- alloc
    pthread_create(&thread, NULL, outlive_main, (void *)pthread_self());
    pthread_exit(NULL);
}

SCENARIO(list_with_names)
{
    struct node *head = NULL;
    for (int i = 0; i < 3; i++) {
        struct node *node = malloc(sizeof *node);
        *node = (struct node){head, malloc(100)}; // <- alloc
        head = node;
    }
    keep_unless_wrong(head);
}

SCENARIO(awkward_places)
{
    static struct __attribute__((packed)) {
        char tag;
        void *block;
    } volatile packed;
    static char *volatile inside, *volatile past_the_end, *volatile empty;
    packed.block = malloc(1);
    inside = (char *)malloc(100) + 50;
    past_the_end = (char *)malloc(100) + 100;
    empty = malloc(0);
    static volatile uintptr_t tagged;
    tagged = (uintptr_t)malloc(8) | 0xFFFCul << 48;
    thread_local_block = malloc(2);
    pthread_key_t key;
    pthread_key_create(&key, NULL);
    pthread_setspecific(key, malloc(3));
    for (int shared = 0; shared < 2; shared++) {
        void **mapped = mmap(NULL, 1 << 30, PROT_READ | PROT_WRITE,
                             (shared ? MAP_SHARED : MAP_PRIVATE) | MAP_ANONYMOUS, -1, 0);
        mapped[12345678] = malloc(4);
        if (!shared)
            mprotect(mapped, 1 << 30, PROT_READ);
    }
    *(void **)sbrk(4096) = malloc(5);
    void **sparse = kept = calloc(1, 1 << 30);
    sparse[87654321] = malloc(6);
    sparse[0] = valloc(getpagesize());
    mprotect(sparse[0], 1, PROT_NONE);
    sigaltstack(&(stack_t){.ss_sp = malloc(1 << 16), .ss_size = 1 << 16}, NULL);
    void *volatile in_live_frame = malloc(7);
    exit(0);
}

static char *freed_by_destructor;

__attribute__((destructor)) static void free_last(void)
{
    free(freed_by_destructor);
}

SCENARIO(libc_keeps_its_own)
{
    time_t now = time(NULL);
    setlocale(LC_ALL, "C.UTF-8");
    printf("%.0s%.0s\n", ctime(&now), strerror(12345));
    getpwuid(0);
    setenv("NAME", "value", 1);
    getchar();
    freed_by_destructor = malloc(1);
}

SCENARIO(still_reachable)
{
    kept = strdup("123456789"); // <- alloc
    if (!wrong)
        free(kept);
}

SCENARIO(file_left_open)
{
    FILE *file = fopen("/dev/null", "w"); // <- alloc
    fputs("text", file);
    if (!wrong)
        fclose(file);
}

SCENARIO(runs_a_tool_that_leaks)
{
    assert(system("echo b | sort >/dev/null") == 0);
}

SCENARIO(child_leaves_its_parents_blocks)
{
    char *volatile block = malloc(10);
    pid_t child = fork();
    if (child == 0)
        return;
    assert(status_of(child) == 0);
    free(block);
}

SCENARIO(lost_in_a_child)
{
    pid_t child = fork();
    if (child != 0)
        exit(status_of(child));
    keep_unless_wrong(malloc(10)); // <- alloc
}

SCENARIO(fails_and_leaks)
{
    keep_unless_wrong(malloc(10));
    exit(3);
}

SCENARIO(becomes_a_tool_that_leaks)
{
    execlp("sort", "sort", "/dev/null", NULL);
    exit(1);
}

static void *allocate_result(void *unused)
{
    return malloc(10);
}

static pthread_t ended_thread(void)
{
    pthread_t thread;
    pthread_create(&thread, NULL, allocate_result, NULL);
    for (clockid_t clock; pthread_getcpuclockid(thread, &clock) == 0;)
        usleep(100);
    return thread;
}

SCENARIO(result_that_was_dropped)
{
    pthread_t thread = ended_thread();
    if (wrong)
        pthread_join(thread, NULL);
}

SCENARIO(result_of_a_detached_thread)
{
    pthread_t thread = ended_thread();
    if (wrong)
        pthread_detach(thread);
}

SCENARIO(protected_pages)
{
    static _Alignas(1 << 16) void *volatile pages[2][1 << 13] = {{&sink}};
    pages[0][1] = malloc(1);
    pages[1][1] = malloc(2);
    mprotect((void *)pages[0], sizeof pages[0], PROT_READ);
    mprotect((void *)pages[1], sizeof pages[1], PROT_NONE);
}

SCENARIO(assigned_streams)
{
    kept = malloc(1);
    stdin = fopen("/dev/null", "r");
    stdout = fopen("/dev/null", "w");
    fclose(stdin);
    fclose(stdout);
}

struct tree {
    struct tree *parent, *left, *right;
    char *name;
};

static struct tree *build(struct tree *parent, int depth)
{
    if (depth == 0)
        return NULL;
    struct tree *tree = malloc(sizeof *tree);
    *tree = (struct tree){parent, .name = strdup("x")};
    tree->left = build(tree, depth - 1);
    tree->right = build(tree, depth - 1);
    return tree;
}

SCENARIO(tree_with_parents)
{
    keep_unless_wrong(build(NULL, 6));
}

static void merge_sort(int count)
{
    if (count < 2)
        return;
    merge_sort(count / 2);
    merge_sort(count - count / 2);
    void *spare = malloc(count);
    if (!wrong)
        free(spare);
}

SCENARIO(lost_at_each_level)
{
    merge_sort(16);
}
