/* Arguments that do not fit a format of printf or scanf, and some that only seem not to. */
#include "scenario.h"

#define PRINT(bad, good, ...) (wrong ? printf(bad, __VA_ARGS__) : printf(good, __VA_ARGS__))
#define SCAN(bad, good, ...)                                                                       \
    (wrong ? sscanf("7 8", bad, __VA_ARGS__) : sscanf("7 8", good, __VA_ARGS__))

static volatile int zero;

SCENARIO(int_for_a_double)
{
    for (int total = 0; total < 3; total++)
        PRINT("%f\n", "%d\n", total); // <- fault
}

SCENARIO(float_for_an_int)
{
    float mean = 2.5f + zero;
    PRINT("%s: %5d\n", "%s: %5f\n", "mean", mean); // <- fault
}

SCENARIO(string_for_an_int)
{
    char name[] = "Kim";
    PRINT("%d\n", "%s\n", name); // <- fault
}

SCENARIO(int_for_a_string)
{
    PRINT("%s\n", "%d\n", zero); // <- fault
}

SCENARIO(address_for_an_int)
{
    int age = 20;
    PRINT("%d\n", "%p\n", &age); // <- fault
}

SCENARIO(argument_left_out)
{
    PRINT("%d of %d\n", "%d\n", zero); // <- fault
}

SCENARIO(format_in_a_variable)
{
    const char *formats[] = {"%*d\n", "%*f\n"};
    printf(formats[wrong], 4, zero); // <- fault
}

SCENARIO(long_that_outgrows_an_int)
{
    long product = 1;
    for (int i = 1; i <= 12 + wrong; i++)
        printf("%d\n", product *= i); // <- fault
}

SCENARIO(negative_int_for_a_long)
{
    printf("%ld\n", zero - wrong); // <- fault
}

SCENARIO(float_scanned_into_a_double)
{
    double price = 0;
    SCAN("%f", "%lf", &price); // <- fault
}

SCENARIO(long_scanned_into_an_element)
{
    int marks[4] = {0};
    SCAN("%*d %ld", "%*d %d", &marks[1]); // <- fault
}

SCENARIO(word_scanned_into_a_pointer)
{
    char room[8], *word = room;
    wrong ? sscanf("a", "%s", &word) : sscanf("a", "%s", word); // <- fault
}

SCENARIO(what_works_here)
{
    enum { RED } colour = RED;
    char word[8] = "ab", table[2][8];
    long pair = 0;
    void *anywhere = &pair;
    unsigned char byte = 0;
    int count = 0;
    printf("%d %u %x %c %hhx\n", strlen(word), sizeof word, -1L, word[0], 1L << 40);
    printf("%lx %p %ld %lld %s %s\n", word, 16L, 5, 5L, &word, (long)word);
    printf("%.*s %lf %d%%%n\n", strlen(word), word, 1.5f, colour, &count, "spare");
    printf("%2$s %1$d\n", 1, word);
    sscanf("1 2 3 ab cd 4", "%d %d %u %s %s %hhu", (int *)&pair, anywhere, &colour, &word, table[1],
           &byte);
    sscanf("abcd 5", "%4c %lx", &count, &anywhere);
}
