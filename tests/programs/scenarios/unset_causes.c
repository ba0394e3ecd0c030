/* Values that are unset for different reasons, each of which has its own fix. */
#include "scenario.h"

SCENARIO(tested_before_the_first_read)
{
    int choice;
    while (wrong && choice != 0)
        sscanf("0", "%d", &choice);
}

SCENARIO(sum_with_no_start)
{
    double total;
    for (int i = 0; i < wrong; i++)
        total += i;
}

SCENARIO(product_with_no_start)
{
    long product;
    for (int i = 0; i < wrong; i++)
        product *= i + 2;
}

SCENARIO(maximum_with_no_start)
{
    int best;
    for (int i = 0; i < wrong; i++)
        if (i > best)
            best = i;
}

SCENARIO(never_given_a_value)
{
    int width;
    if (wrong)
        sink = width + 1;
}

static void look_up(int key, int *result)
{
    if (key == 0)
        *result = 1;
}

SCENARIO(callee_stored_nothing)
{
    int age;
    look_up(wrong, &age);
    sink = age + 1;
}

SCENARIO(one_past_those_filled)
{
    int *prices = malloc(50 * sizeof *prices), count = 3;
    for (int k = 0; k < count + !wrong; k++)
        prices[k] = k;
    for (int k = 0; k <= count; k++)
        sink += prices[k];
    free(prices);
}

SCENARIO(row_filled_in_part)
{
    int table[3][4];
    for (int column = 0; column < 4 - 2 * wrong; column++)
        table[1][column] = column;
    for (int column = 0; column < 4; column++)
        sink += table[1][column];
}

SCENARIO(whole_array_searched)
{
    char line[30];
    strcpy(line, "a b");
    for (int at = 0; at < 3 + 27 * wrong; at++)
        sink += line[at] == ' ';
}

SCENARIO(terminator_one_too_far)
{
    struct {
        int age;
        char name[8];
    } pet;
    memcpy(pet.name, "Rex", 3);
    pet.name[3 + wrong] = '\0';
    sink = strlen(pet.name);
}

static void add_to(int *total)
{
    *total += 1;
}

SCENARIO(total_passed_with_no_start)
{
    int total;
    if (wrong)
        add_to(&total);
}

SCENARIO(member_of_a_block_forgotten)
{
    struct pet {
        int age, weight;
    } * pet;
    pet = malloc(sizeof *pet);
    pet->weight = 1;
    sink = wrong ? pet->age + 1 : 0;
    free(pet);
}

SCENARIO(counts_never_cleared)
{
    int counts[26];
    for (int i = 0; i < wrong; i++)
        counts[i]++;
}

SCENARIO(flags_never_cleared)
{
    int seen[8];
    seen[3] = 1;
    sink = seen[3 - wrong] + 1;
}

/* Tests name these lines. As the numbers are not the file's, no source text can help the hints. */
SCENARIO(flag_tested_after_its_loop)
{
    int found;
    for (int at = 0; at < 3; at++)
        if (at == 2 + wrong)
            found = 1;
    sink = found + 1;
}

SCENARIO(reversed_from_one_too_high)
{
    int marks[10], count = 3;
    for (int at = 0; at < count; at++)
        marks[at] = at;
    for (int at = count - !wrong; at >= 0; at--)
        sink += marks[at];
}

SCENARIO(word_taken_for_a_line)
{
    char line[30];
    sscanf(wrong ? "ab cd" : "ab_cd", "%s", line);
    for (int at = 0; at < 5; at++)
        sink += line[at] == ' ';
}

SCENARIO(second_string_left_empty)
{
    char second[30];
    strcpy(second, wrong ? "" : "12");
    sink = second[1] + 1;
}

#line 100
SCENARIO(tie_forgotten)
{
    int home = 2, away = 3 - wrong, winner;
    if (home > away)
        winner = home;
    else if (away > home)
        winner = away;
    sink = winner + 1;
}

#define RAISE_FLAG() (found = 1)

#line 200
SCENARIO(flag_raised_by_a_macro)
{
    int found;
    if (!wrong)
        RAISE_FLAG();
    sink = found + 1;
}

#line 300
SCENARIO(size_used_before_it_is_read)
{
    int count;
    if (wrong)
        sink = count * sizeof(int);
    sscanf("3", "%d", &count);
}
