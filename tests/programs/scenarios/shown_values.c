/* Mistakes whose reports have to show what the variables hold. */
#include "scenario.h"

SCENARIO(array_not_used_again)
{
    int marks[2] = {11, 22}, limit;
    if (!wrong)
        limit = 1;
    if (marks[0] < limit)
        sink = 1;
}

SCENARIO(unset_element_copied_over_a_set_one)
{
    int marks[3];
    marks[0] = marks[1] = 7;
    if (!wrong)
        marks[2] = 8;
    marks[1] = 9;
    marks[1] = marks[2];
    sink = marks[1] + 1;
}

static int *address_of_count(void)
{
    static int lasting;
    int count = 3;
    return wrong ? &count : &lasting;
}

SCENARIO(pointer_named_as_its_ended_target)
{
    int *count = address_of_count();
    sink = *count;
}

static int compare_names(const void *left, const void *right)
{
    return wrong ? strcmp(*(char **)left, *(char **)right) : strcmp(left, right);
}

SCENARIO(rows_sorted_as_pointers)
{
    char names[2][12] = {"alice", "carol"};
    qsort(names, 2, sizeof names[0], compare_names);
}

static long length_of_last(char **names)
{
    return (long)strlen(names[2]);
}

SCENARIO(rows_passed_as_pointers)
{
    char rows[3][8] = {"alice", "bob", "carol"}, *names[] = {rows[0], rows[1], rows[2]};
    sink = length_of_last(wrong ? (char **)rows : names);
}

SCENARIO(number_written_through)
{
    unsigned long number = 0x80808080;
    char text[4];
    strcpy(wrong ? (char *)number : text, "a");
}
