/* Mistakes with files, with other things that libraries hand out, and with the stack. */
#include "scenario.h"

#include <dirent.h>
#include <regex.h>

SCENARIO(file_left_open)
{
    sink = fopen("/dev/null", "r") != NULL;
}

SCENARIO(fopen_not_checked)
{
    FILE *file = fopen("/no/such/file", "r");
    sink = fgetc(file);
}

SCENARIO(free_of_stdin)
{
    free(stdin);
}

SCENARIO(free_of_an_open_file)
{
    FILE *file = fopen("/dev/null", "r");
    FILE *copy = memcpy(malloc(sizeof *file), file, sizeof *file);
    free(copy);
    wrong ? free(file) : (void)fclose(file);
}

SCENARIO(file_closed_twice)
{
    FILE *file = fopen("/dev/null", "r");
    for (int i = 0; i <= wrong; i++)
        fclose(file);
}

SCENARIO(directory_closed_twice)
{
    DIR *directory = opendir("/");
    for (int i = 0; i <= wrong; i++)
        closedir(directory);
}

SCENARIO(file_used_after_closing)
{
    FILE *file = fopen("/dev/null", "r");
    fclose(file);
    sink = fgetc(file);
}

SCENARIO(directory_left_open)
{
    sink = opendir("/") != NULL;
}

SCENARIO(pattern_never_released)
{
    regex_t *pattern = malloc(sizeof *pattern);
    regcomp(pattern, "a", 0);
    free(pattern);
}

/* The leak makes heapguard call exit again, which then trips over the stream. */
SCENARIO(crash_in_the_last_flush)
{
    sink = malloc(1) != NULL;
    fopen("/dev/null", "w")->_chain = (void *)8;
}

static int odd(int number);

static int even(int number)
{
    return !odd(number + 1);
}

static int odd(int number)
{
    return !even(number + 1);
}

SCENARIO(mutual_recursion)
{
    sink = even(0);
}

SCENARIO(huge_local)
{
    volatile char huge[100 << 20];
    huge[0] = 1;
}
