/* Each mode meets a failed allocation in its own way. Tests go by the functions' names. */
#include <assert.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void *checked(void *block)
{
    if (block == NULL) {
        perror("faults");
        exit(EXIT_FAILURE);
    }
    return block;
}

static void *idle(void *argument)
{
    return argument;
}

/* Also makes the C library allocate on its own account. */
static void careful(void)
{
    char *line = NULL;
    size_t capacity = 0;
    pthread_t thread;
    setlocale(LC_ALL, "C.UTF-8");
    printf("%d\n", localtime(&(time_t){0}) != NULL);
    while (getline(&line, &capacity, stdin) > 0)
        free(checked(strdup(line)));
    free(line);
    fclose(checked(fopen("/dev/null", "r")));
    if (pthread_create(&thread, NULL, idle, NULL) == 0)
        pthread_join(thread, NULL);
    if (system("ls / | sort") != 0)
        raise(SIGTERM);
}

static void unchecked(void)
{
    int *number = malloc(sizeof *number);
    *number = 1;
    free(number);
}

static void leaky(void)
{
    char *first = checked(malloc(10));
    char *second = malloc(20);
    if (second == NULL)
        return;
    free(first);
    free(second);
}

static void asserting(void)
{
    char *block = malloc(1);
    assert(block != NULL);
    free(block);
}

static void hanging(void)
{
    char *block = malloc(1);
    while (block == NULL)
        pause();
    free(block);
}

static void dying(void)
{
    char *block = malloc(1);
    if (block == NULL)
        raise(SIGFPE);
    free(block);
}

static void always_leaking(void)
{
    checked(malloc(7));
}

/* From 24 lines, more than a run prints. */
static void leaking_widely(void)
{
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
    checked(malloc(100));
}

static void giving_up(void)
{
    exit(3);
}

static void aborting(void)
{
    abort();
}

static void on_the_third_line(void)
{
    char line[16] = "";
    for (int i = 0; i < 3; i++)
        if (fgets(line, sizeof line, stdin) != NULL && i == 2 && strcmp(line, "go\n") == 0)
            unchecked();
}

static void reading_it_all(void)
{
    static char buffer[1 << 16];
    while (read(STDIN_FILENO, buffer, sizeof buffer) > 0)
        continue;
}

static void descend(int depth)
{
    unchecked();
    if (depth > 0)
        descend(depth - 1);
}

static void recursive(void)
{
    descend(3);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
#define MODE(name)                                                                                 \
    if (strcmp(argv[i], #name) == 0)                                                               \
    name()
        MODE(careful);
        MODE(unchecked);
        MODE(leaky);
        MODE(asserting);
        MODE(hanging);
        MODE(dying);
        MODE(always_leaking);
        MODE(leaking_widely);
        MODE(giving_up);
        MODE(aborting);
        MODE(on_the_third_line);
        MODE(reading_it_all);
        MODE(recursive);
    }
    return 0;
}
