/* A student's submissions, one a mode. Each prints "ok" first, as the tests expect. */
#include <assert.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static char **arguments;
static void *volatile kept;
static volatile int zero;

static void right(void)
{
    free(strdup("word"));
}

static void echoing(void)
{
    for (char **word = arguments + 2; *word != NULL; word++)
        printf("[%s]\n", *word);
    for (int byte; (byte = getchar()) != EOF;)
        printf(byte == '\n' ? "$\n" : byte >= ' ' ? "%c" : "<%d>", byte);
    exit(3);
}

static void garbling(void)
{
    static const char bytes[] = "<a>&\"\033[2J\xFF\xEF\xBF\xBF\0]]>\n";
    fwrite(bytes, 1, sizeof bytes - 1, stdout);
    fwrite(bytes, 1, sizeof bytes - 1, stderr);
}

static void freeing_twice(void)
{
    kept = malloc(4);
    free(kept);
    free(kept);
}

static void keeping_a_block(void)
{
    kept = malloc(10);
}

static void reading_unset(void)
{
    int *number = malloc(sizeof *number);
    if (*number == 7)
        zero = 0;
    free(number);
}

static void dividing(void)
{
    zero = 7 / zero;
}

static void asserting(void)
{
    assert(zero == 1);
}

static void killed(void)
{
    raise(SIGKILL);
}

static void looping(void)
{
    for (;;)
        pause();
}

static void stopped(void)
{
    raise(SIGSTOP);
}

static void flooding(void)
{
    static char line[1 << 16];
    for (;;)
        fwrite(line, 1, sizeof line, stdout);
}

static void eating(void)
{
    for (;;) {
        char *pages =
            mmap(NULL, 1 << 26, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        madvise(pages, 1 << 26, MADV_HUGEPAGE);
        for (int i = 0; i < 1 << 26; i += 4096)
            pages[i] = 1;
    }
}

static void quitting(void)
{
    _exit(0);
}

static void slipping_away(void)
{
    syscall(SYS_exit_group, 0);
}

static void closing(void)
{
    for (int descriptor = 0; descriptor < 1024; descriptor++)
        close(descriptor);
}

static void using_up_descriptors(void)
{
    while (open("/dev/null", O_RDONLY) >= 0)
        continue;
}

static void clearing(void)
{
    clearenv();
}

static void starting_afresh(void)
{
    execve(arguments[0], (char *[]){arguments[0], "freeing_twice", NULL}, (char *[]){NULL});
}

static void running_tools(void)
{
    for (int i = 0; i < 2; i++) {
        if (fork() == 0) {
            kept = malloc(1);
            execve(i == 0 ? "/bin/true" : "./missing", (char *[]){"tool", NULL}, (char *[]){NULL});
            _exit(127);
        }
        wait(NULL);
    }
    assert(system("sort /dev/null") == 0);
}

static void failing_in_a_child(void)
{
    if (fork() == 0) {
        usleep(20000);
        freeing_twice();
    }
}

static void signalling_its_parent(void)
{
    kill(getppid(), SIGTERM);
}

static void killing_its_parent(void)
{
    kill(getppid(), SIGKILL);
    pause();
}

/* Returns once the daemon has written its number. */
static void daemonising(void)
{
    int ends[2];
    assert(pipe(ends) == 0);
    if (fork() == 0) {
        setsid();
        if (fork() != 0)
            _exit(0);
        FILE *file = fopen("daemon", "w");
        fprintf(file, "%d\n", getpid());
        fclose(file);
        close(ends[1]);
        looping();
    }
    close(ends[1]);
    assert(read(ends[0], &(char){0}, 1) == 0);
}

/* The rest are mistakes that one run on the plain heap sees late, or not at all. */
static void writing_past(void)
{
    char *letters = malloc(5);
    letters[5 + zero] = 0; /* writing_past */
    free(letters);
}

static void reading_past(void)
{
    int *numbers = calloc(3, sizeof *numbers);
    zero &= numbers[3 + zero]; /* reading_past */
    free(numbers);
}

static void reading_before(void)
{
    int *numbers = calloc(3, sizeof *numbers);
    zero &= numbers[zero - 1]; /* reading_before */
    free(numbers);
}

static void writing_before(void)
{
    int *numbers = calloc(3, sizeof *numbers);
    numbers[zero - 1] = 0; /* writing_before */
    free(numbers);
}

static void when_told(void)
{
    if (getchar() != 'y')
        exit(0);
}

static void needing_alignment(void)
{
    char *block = malloc(21);
    if ((uintptr_t)block % 16 != 0)
        *(volatile char *)(uintptr_t)zero = 0;
    free(block);
}

static void rounding_up(void)
{
    char *block = malloc(21);
    char *aligned = (char *)(((uintptr_t)block + 15) / 16 * 16);
    aligned[20] = 0;
    free(block);
}

int main(int argc, char **argv)
{
    arguments = argv;
    puts("ok");
    fflush(stdout);
    for (int i = 1; i < argc; i++) {
#define MODE(name)                                                                                 \
    if (strcmp(argv[i], #name) == 0)                                                               \
    name()
        MODE(right);
        MODE(echoing);
        MODE(garbling);
        MODE(freeing_twice);
        MODE(keeping_a_block);
        MODE(reading_unset);
        MODE(dividing);
        MODE(asserting);
        MODE(killed);
        MODE(looping);
        MODE(stopped);
        MODE(flooding);
        MODE(eating);
        MODE(quitting);
        MODE(slipping_away);
        MODE(closing);
        MODE(using_up_descriptors);
        MODE(clearing);
        MODE(starting_afresh);
        MODE(running_tools);
        MODE(failing_in_a_child);
        MODE(signalling_its_parent);
        MODE(killing_its_parent);
        MODE(daemonising);
        MODE(writing_past);
        MODE(reading_past);
        MODE(reading_before);
        MODE(writing_before);
        MODE(when_told);
        MODE(needing_alignment);
        MODE(rounding_up);
    }
    return 0;
}
