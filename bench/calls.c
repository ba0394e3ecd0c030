/* Times the allocator alone, and prints the nanoseconds that it took.
 *
 *   calls pairs COUNT SIZE THREADS   each thread makes COUNT pairs of malloc and free
 *   calls blocks COUNT               builds a list that is still there for the leak scan
 *   calls forks COUNT BLOCKS END     forks beside a list; each child ends by _exit or exit
 *   calls reallocs COUNT             grows a buffer a byte at a time
 */
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { LIVE_BLOCKS = 64, MOST_THREADS = 64 };

static size_t count, size;
static void **volatile list;

static void *checked(void *block)
{
    if (block == NULL)
        abort();
    return block;
}

static void *make_pairs(void *unused)
{
    char *live[LIVE_BLOCKS] = {0};
    for (size_t i = 0; i < count; i++) {
        free(live[i % LIVE_BLOCKS]);
        live[i % LIVE_BLOCKS] = checked(malloc(size));
        live[i % LIVE_BLOCKS][0] = 1;
    }
    for (size_t i = 0; i < LIVE_BLOCKS; i++)
        free(live[i]);
    return unused;
}

static void make_pairs_in_threads(size_t thread_count)
{
    pthread_t threads[MOST_THREADS];
    for (size_t i = 1; i < thread_count; i++)
        if (i == MOST_THREADS || pthread_create(&threads[i], NULL, make_pairs, NULL) != 0)
            abort();
    make_pairs(NULL);
    for (size_t i = 1; i < thread_count; i++)
        pthread_join(threads[i], NULL);
}

static void build_list(size_t length)
{
    for (size_t i = 0; i < length; i++) {
        void **node = checked(malloc(4 * sizeof *node));
        *node = list;
        list = node;
    }
}

static void grow_buffer(void)
{
    char *buffer = NULL;
    for (size_t i = 0; i < count; i++) {
        buffer = checked(realloc(buffer, i + 1));
        buffer[i] = 1;
    }
    free(buffer);
}

static void fork_and_wait(bool child_works)
{
    for (size_t i = 0; i < count; i++) {
        char *line = checked(strdup("ls"));
        pid_t child = fork();
        if (child == 0 && !child_works)
            _exit(EXIT_SUCCESS);
        if (child == 0) {
            free(checked(strdup(line)));
            free(line);
            exit(EXIT_SUCCESS);
        }
        int status = 0;
        if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
            abort();
        free(line);
    }
}

static long long nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(int argc, char **argv)
{
    count = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    size = argc > 3 ? strtoul(argv[3], NULL, 10) : 0;
    bool forks = argc == 5 && strcmp(argv[1], "forks") == 0;
    build_list(forks ? size : 0);
    long long start = nanoseconds();
    if (forks)
        fork_and_wait(strcmp(argv[4], "exit") == 0);
    else if (argc == 5 && strcmp(argv[1], "pairs") == 0)
        make_pairs_in_threads(strtoul(argv[4], NULL, 10));
    else if (argc == 3 && strcmp(argv[1], "blocks") == 0)
        build_list(count);
    else if (argc == 3 && strcmp(argv[1], "reallocs") == 0)
        grow_buffer();
    else
        return EXIT_FAILURE;
    printf("%lld\n", nanoseconds() - start);
    return EXIT_SUCCESS;
}
