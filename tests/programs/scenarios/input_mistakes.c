/* Input that did not come, or was stored wrongly. */
#include "scenario.h"

SCENARIO(number_that_did_not_come)
{
    int age;
    sscanf(wrong ? "ten" : "10", "%d", &age);
    sink = age + 1;
}

SCENARIO(line_that_did_not_come)
{
    char line[8];
    FILE *file = fopen(wrong ? "/dev/null" : "/dev/zero", "r");
    fgets(line, sizeof line, file);
    fclose(file);
    sink = (long)strlen(line);
}

SCENARIO(input_that_was_skipped)
{
    int age;
    if (!wrong) {
        sscanf("10", "%d", &age);
    }
    sink = age + 1;
}

SCENARIO(float_scanned_into_a_double)
{
    union {
        long whole;
        int half;
    } either;
    either.half = 1;
    sink = (int)(either.whole + 1);
    uint64_t wide;
    memcpy(&wide, &either.half, sizeof either.half);
    sink = (long)(wide & UINT32_MAX);
    double weight;
    sscanf("2.5", wrong ? "%f" : "%lf", &weight);
    sink = weight > 1;
}

SCENARIO(int_scanned_into_a_long)
{
    long count;
    sscanf("2", wrong ? "%d" : "%ld", &count);
    sink = count > 1;
}

SCENARIO(word_scanned_into_a_char)
{
    char answer;
    sscanf("y", wrong ? "%s" : "%c", &answer);
}

SCENARIO(unset_member_scanned)
{
    struct student {
        int age;
    } *student = malloc(sizeof *student);
    if (wrong)
        sscanf("20", "%d", student->age);
    sscanf("20", "%d", &student->age);
    free(student);
}
