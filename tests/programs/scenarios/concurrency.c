/* Correct programs in which malloc meets threads, fork, signals and the loader. */
#include "scenario.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <stdatomic.h>
#include <sys/time.h>

static atomic_bool done;

static void count_tick(union sigval unused)
{
    static atomic_int ticks;
    free(strdup("tick"));
    done = ++ticks > 20;
}

SCENARIO(timer_that_starts_threads)
{
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_THREAD, .sigev_notify_function = count_tick};
    timer_create(CLOCK_MONOTONIC, &event, &timer);
    timer_settime(timer, 0, &(struct itimerspec){{0, 100000}, {0, 100000}}, NULL);
    while (!done)
        usleep(1000);
    timer_delete(timer);
}

static void fork_often(void *(*first)(void *), void *(*second)(void *))
{
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, first, NULL);
    pthread_create(&threads[1], NULL, second, NULL);
    for (int i = 0; i < 100; i++) {
        pid_t child = fork();
        if (child == 0) {
            free(strdup("a stack that is new in the child"));
            _exit(0);
        }
        assert(status_of(child) == 0);
    }
    done = 1;
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
}

static void *read_lines(void *unused)
{
    FILE *file = tmpfile();
    fprintf(file, "%1000d\n", 1);
    while (!done) {
        char *line = NULL;
        size_t capacity = 0;
        rewind(file);
        assert(getline(&line, &capacity, file) == 1001);
        free(line);
    }
    fclose(file);
    return NULL;
}

static void *flush_all(void *unused)
{
    while (!done)
        fflush(NULL);
    return NULL;
}

static void allocate_around_fork(void)
{
    free(malloc(1));
}

SCENARIO(fork_beside_getline_and_fflush)
{
    pthread_atfork(allocate_around_fork, allocate_around_fork, allocate_around_fork);
    fork_often(read_lines, flush_all);
}

static int allocate_for_module(struct dl_phdr_info *module, size_t size, void *unused)
{
    free(strdup(module->dlpi_name));
    return 0;
}

static void *list_modules(void *unused)
{
    while (!done)
        dl_iterate_phdr(allocate_for_module, NULL);
    return NULL;
}

static void *load_and_unload(void *unused)
{
    for (int i = 0; i < 200; i++)
        assert(dlclose(dlopen("libm.so.6", RTLD_NOW)) == 0);
    done = 1;
    return NULL;
}

SCENARIO(fork_beside_the_loaders_lock)
{
    fork_often(list_modules, read_lines);
}

SCENARIO(dlclose_beside_malloc)
{
    pthread_t thread;
    pthread_create(&thread, NULL, load_and_unload, NULL);
    read_lines(NULL);
    pthread_join(thread, NULL);
}

static void note_cleanup(void *unused)
{
    done = 1;
}

static void *exit_early(void *unused)
{
    pthread_cleanup_push(note_cleanup, NULL);
    pthread_exit(NULL);
    pthread_cleanup_pop(0);
}

static void *read_for_ever(void *unused)
{
    int ends[2];
    char byte;
    pipe(ends);
    read(ends[0], &byte, 1);
    return NULL;
}

SCENARIO(libgcc_still_unwinds)
{
    in_thread(exit_early);
    pthread_t thread;
    void *result, *frames[8];
    pthread_create(&thread, NULL, read_for_ever, NULL);
    pthread_cancel(thread);
    pthread_join(thread, &result);
    Dl_info found;
    assert(done && result == PTHREAD_CANCELED && backtrace(frames, 8) > 2);
    assert(!dladdr(dlsym(RTLD_DEFAULT, "_Unwind_Resume"), &found) ||
           !strstr(found.dli_fname, "libunwind"));
}

static void copy_in_handler(int signal)
{
    static char *buffer, source[32];
    static int calls;
    if (buffer == NULL)
        buffer = malloc(sizeof source);
    memcpy(buffer, source, sizeof source);
    done = ++calls > 200;
}

SCENARIO(signals_interrupt_malloc)
{
    copy_in_handler(0);
    signal(SIGALRM, copy_in_handler);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
    while (!done)
        free(malloc(40));
}

static void *_Atomic shared[512];

static void *trade_blocks(void *start)
{
    unsigned seed = (uintptr_t)start;
    for (int i = 0; i < 20000; i++) {
        size_t size = 16 + (i % 500 == 0 ? rand_r(&seed) % 2000000 : rand_r(&seed) % 300);
        size_t *block = i % 7 == 0 ? realloc(malloc(8), size) : malloc(size);
        *block = size;
        ((char *)block)[size - 1] = size;
        block = atomic_exchange(&shared[rand_r(&seed) % 512], block);
        assert(block == NULL || ((char *)block)[*block - 1] == (char)*block);
        free(block);
    }
    return NULL;
}

SCENARIO(threads_come_trade_and_fork)
{
    for (uintptr_t wave = 0; wave < 4; wave++) {
        pthread_t threads[6];
        for (uintptr_t i = 0; i < 6; i++)
            pthread_create(&threads[i], NULL, trade_blocks, (void *)(wave * 6 + i));
        pid_t child = fork();
        if (child == 0)
            exit(trade_blocks(NULL) != NULL);
        assert(status_of(child) == 0);
        for (int i = 0; i < 6; i++)
            pthread_join(threads[i], NULL);
    }
}
