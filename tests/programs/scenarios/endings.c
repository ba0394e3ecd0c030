/* Programs that run for too long, are interrupted, or leave files open. */
#include "scenario.h"

#include <dirent.h>
#include <time.h>

static void spin_if_wrong(void)
{
    printf("so far");
    while (wrong)
        sink++;
}

static void *wait_for_ever(void *unused)
{
    for (;;)
        pause();
}

SCENARIO(loop_with_all_out_of_reach)
{
    pthread_t thread;
    pthread_create(&thread, NULL, wait_for_ever, NULL);
    pthread_cancel(thread);
    pthread_join(thread, NULL);
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_IGN);
    alarm(0);
    closefrom(3);
    spin_if_wrong();
}

SCENARIO(loop_that_allocates)
{
    printf("so far");
    fputs("kept", fopen("data", "w"));
    while (wrong)
        free(malloc(100));
}

static pthread_mutex_t fork_left, fork_right;
static pthread_barrier_t seated;

static void *eat_left_first(void *unused)
{
    pthread_mutex_lock(&fork_left);
    pthread_barrier_wait(&seated);
    pthread_mutex_lock(&fork_right);
    return NULL;
}

SCENARIO(deadlock)
{
    pthread_t thread;
    printf("so far");
    pthread_barrier_init(&seated, NULL, 2);
    pthread_mutex_lock(&fork_right);
    pthread_create(&thread, NULL, eat_left_first, NULL);
    pthread_barrier_wait(&seated);
    pthread_mutex_lock(&fork_left); // <- fault
}

SCENARIO(child_loops)
{
    if (fork() == 0)
        spin_if_wrong();
    else
        wait(NULL);
}

SCENARIO(flood)
{
    for (;;)
        puts("more");
}

SCENARIO(notices_nothing)
{
    assert(open("/dev/null", O_RDONLY) == 3 && alarm(0) == 0);
    assert(nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL) == 0);
    DIR *threads = opendir("/proc/self/task");
    int entries = 0;
    while (readdir(threads) != NULL)
        entries++;
    closedir(threads);
    assert(entries == 3);
}

static void *volatile kept;

SCENARIO(interrupted_with_a_leak)
{
    kept = malloc(10); // <- alloc
    /* It comes last, so that no register still holds the first block. */
    void *volatile in_live_frame = malloc(1);
    if (wrong)
        kept = NULL;
    raise(SIGINT);
}

static void *terminate_soon(void *unused)
{
    usleep(10000);
    kill(getpid(), SIGTERM);
    return wait_for_ever(NULL);
}

SCENARIO(terminated_inside_malloc)
{
    pthread_t thread;
    char *text = kept = malloc(10); // <- alloc
    pthread_create(&thread, NULL, terminate_soon, NULL);
    if (wrong)
        text = kept = NULL;
    for (;;)
        free(malloc(100));
}

SCENARIO(interrupted_with_damage)
{
    char *text = kept = malloc(10); // <- alloc
    text[9 + wrong] = 0;
    raise(SIGINT);
}

static void count(int signal)
{
    sink++;
}

SCENARIO(handles_its_interruption)
{
    assert(signal(SIGINT, count) == SIG_DFL);
    raise(SIGINT);
    assert(sink == 1);
}

SCENARIO(descriptors_in_a_loop)
{
    for (int i = 0; i < 3; i++) {
        int descriptor = open("/dev/null", O_RDONLY); // <- alloc
        if (!wrong)
            close(descriptor);
    }
}

SCENARIO(file)
{
    FILE *file = fopen("data", "w"); // <- alloc
    fputs("text", file);
    if (!wrong)
        fclose(file);
}

SCENARIO(directory)
{
    DIR *directory = opendir("."); // <- alloc
    if (!wrong)
        closedir(directory);
}

SCENARIO(one_end_of_a_pipe)
{
    int ends[2];
    pipe(ends); // <- alloc
    pid_t child = fork();
    if (child == 0)
        exit(0);
    assert(status_of(child) == 0);
    fclose(fdopen(ends[0], "r"));
    dup2(ends[1], 0);
    if (!wrong)
        close(ends[1]);
}
