/* Input that ends too soon or does not fit, in programs that do not look. */
#include "scenario.h"

static void type(const char *text)
{
    int ends[2];
    assert(pipe(ends) == 0 && write(ends[1], text, strlen(text)) >= 0);
    dup2(ends[0], STDIN_FILENO);
    close(ends[1]);
}

static void read_pair(const char *text)
{
    int width, height;
    type(wrong ? text : "4,9\n");
    scanf("%d,%d", &width, &height);
    sink = height > width;
}

SCENARIO(comma_left_out)
{
    read_pair("4 9\n");
}

SCENARIO(word_for_a_number)
{
    read_pair("4, nine\n");
}

SCENARIO(ended_after_one)
{
    read_pair("4");
}

SCENARIO(too_few_for_an_array)
{
    int marks[100];
    type("1 2");
    for (int i = 0; i < (wrong ? 100 : 2); i++)
        scanf("%d", &marks[i]);
    sink = marks[1 + wrong] > 10;
}

SCENARIO(string_with_no_number)
{
    int age;
    sscanf(wrong ? "age: old" : "age: 3", "age: %d", &age);
    sink = age > 10;
}

SCENARIO(closed_descriptor)
{
    int message;
    read(wrong ? -1 : open("/dev/zero", O_RDONLY), &message, sizeof message);
    sink = message > 10;
}

SCENARIO(scanned_until_newline)
{
    char typed[64], key = ' ';
    type(wrong ? "abc" : "abc\n");
    for (int used = 0; key != '\n'; used++) {
        scanf("%c", &key);
        typed[used] = key;
    }
    sink = typed[0];
}

SCENARIO(got_until_newline)
{
    char typed[64];
    int used = 0, key;
    type(wrong ? "abc" : "abc\n");
    while (used < 64 && (key = getchar()) != '\n')
        typed[used++] = key;
    typed[used] = '\0';
    sink = typed[0];
}

SCENARIO(stuck_on_a_word)
{
    int marks[8], count = 0, mark = 1;
    type(wrong ? "1 x 0" : "1 2 0");
    while (scanf("%d", &mark) != EOF && mark != 0)
        marks[count++] = mark;
    sink = marks[0];
}

SCENARIO(word_into_null)
{
    char room[8], *name = wrong ? NULL : room;
    sscanf("kim", "%s", name); // <- fault
}

SCENARIO(array_that_is_simply_full)
{
    int marks[4], count = 0, mark;
    type(wrong ? "1 1 1 1 1" : "1 1");
    while (scanf("%d", &mark) == 1)
        marks[count++] = mark;
    sink = marks[0];
}
