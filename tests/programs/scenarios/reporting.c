/* Programs that make it hard to deliver a report, or that have many findings. */
#include "scenario.h"

#include <sys/resource.h>

static void free_twice(void)
{
    void *block = malloc(1);
    free(block);
    free(block);
}

static int open_data(void)
{
    return open("data", O_WRONLY | O_CREAT, 0600);
}

SCENARIO(one_finding)
{
    printf("unfinished");
    errno = EDOM;
    free_twice();
    printf(" errno %s, descriptor %d\n", errno == EDOM ? "kept" : "lost", open_data());
}

SCENARIO(repeats)
{
    for (int i = 0; i < 1000; i++)
        free_twice();
    free_twice();
    free(&errno);
}

#define TEN(statement)                                                                             \
    statement statement statement statement statement statement statement statement statement      \
        statement

/* Each call has its own return address, and so is a leak of its own. */
SCENARIO(many_leaks)
{
    TEN(TEN(sink = malloc(10) != NULL;))
}

SCENARIO(many_processes)
{
    for (int i = 0; i < 16; i++)
        if (fork() == 0)
            free_twice();
    while (wait(NULL) > 0)
        continue;
}

static void *race(void *unused)
{
    free_twice();
    return NULL;
}

SCENARIO(many_threads)
{
    pthread_t threads[8];
    for (int i = 0; i < 8; i++)
        pthread_create(&threads[i], NULL, race, NULL);
    for (int i = 0; i < 8; i++)
        pthread_join(threads[i], NULL);
}

SCENARIO(child_after_a_finding)
{
    free_twice();
    pid_t child = fork();
    if (child == 0)
        exit(0);
    printf("child %d\n", status_of(child));
}

static void count_signal(int number)
{
    sink++;
}

SCENARIO(watches_for_children)
{
    signal(SIGCHLD, count_signal);
    free_twice();
    printf("signals %ld, children %d\n", sink, waitpid(-1, NULL, WNOHANG | __WALL));
}

SCENARIO(data_takes_descriptor_2)
{
    close(STDERR_FILENO);
    assert(open_data() == STDERR_FILENO);
    free_twice();
}

SCENARIO(closes_stderr)
{
    fclose(stderr);
    free_twice();
}

static void close_stderr(void)
{
    fclose(stderr);
}

SCENARIO(closes_stderr_at_exit)
{
    atexit(close_stderr);
    sink = malloc(10) != NULL;
}

SCENARIO(redirects_by_dup2)
{
    dup2(open_data(), STDERR_FILENO);
    free_twice();
}

SCENARIO(redirects_by_freopen)
{
    freopen("data", "w", stderr);
    free_twice();
}

SCENARIO(no_descriptors_left)
{
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){32, 32});
    while (open_data() >= 0)
        continue;
    free_twice();
}

SCENARIO(no_memory_left)
{
    void *block = malloc(1);
    free(block);
    for (size_t size = 1 << 30; size >= 4096;)
        if (mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED)
            size /= 2;
    free(block);
}

SCENARIO(stdout_is_broken)
{
    int ends[2];
    pipe(ends);
    dup2(ends[1], STDOUT_FILENO);
    close(ends[0]);
    printf("never read");
    free_twice();
}

static void *hold_stdout(void *unused)
{
    flockfile(stdout);
    return NULL;
}

SCENARIO(stdout_is_held)
{
    in_thread(hold_stdout);
    free_twice();
}
