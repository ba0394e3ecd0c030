/* A program of scenarios is run as `PROGRAM NAME wrong` or `PROGRAM NAME corrected`. */
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* 1 or 0, so that `size - wrong` is the classic mistake. */
static volatile int wrong;
static volatile long sink;

static struct {
    const char *name;
    void (*run)(void);
} scenarios[128];
static int scenario_count;

#define SCENARIO(title)                                                                            \
    static void title(void);                                                                       \
    __attribute__((constructor)) static void add_##title(void)                                     \
    {                                                                                              \
        scenarios[scenario_count].name = #title;                                                   \
        scenarios[scenario_count++].run = title;                                                   \
    }                                                                                              \
    __attribute__((noinline)) static void title(void)

static void in_thread(void *(*function)(void *))
{
    pthread_t thread;
    assert(pthread_create(&thread, NULL, function, NULL) == 0);
    pthread_join(thread, NULL);
}

static int status_of(pid_t child)
{
    int status;
    assert(waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int main(int argc, char **argv)
{
    wrong = strcmp(argv[2], "wrong") == 0;
    for (int i = 0; i < scenario_count; i++) {
        if (strcmp(scenarios[i].name, argv[1]) == 0) {
            scenarios[i].run();
            return 0;
        }
    }
    return 99;
}
