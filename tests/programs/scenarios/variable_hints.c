/* Mistakes with variables, each of which has a hint. */
#include "scenario.h"

static int stack[4], depth;

SCENARIO(loop_to_the_length)
{
    int marks[5];
    int count = 5 - !wrong;
    for (int i = 0; i <= count; i++)
        marks[i] = i;
    sink = marks[0];
}

SCENARIO(loop_to_sizeof)
{
    int marks[5] = {0};
    for (size_t i = 0; i < sizeof(marks); i++)
        if (wrong || i < 5)
            sink += marks[i];
}

SCENARIO(push_onto_a_full_stack)
{
    while (depth < 4 + wrong)
        stack[depth++] = 7;
}

SCENARIO(index_below_zero)
{
    int days[3] = {31, 28, 31};
    int month = -wrong;
    sink = days[month];
}

SCENARIO(column_past_the_row)
{
    int seats[3][4] = {{0}};
    int row = 1, seat = 3 + wrong;
    seats[row][seat] = 1;
    sink = seats[0][0];
}

SCENARIO(name_longer_than_its_member)
{
    struct {
        char name[6];
        int age;
    } pet = {"", 3};
    const char *name = wrong ? "Whiskers" : "Rex";
    strcpy(pet.name, name);
}

SCENARIO(appended_to_its_first_text)
{
    char path[] = "saves/";
    strcat(path, wrong ? "one" : "");
}

SCENARIO(no_room_for_the_terminator)
{
    char word[5];
    strcpy(word, wrong ? "hello" : "hell");
}

SCENARIO(word_of_any_length)
{
    char choice[4];
    sscanf(wrong ? "continue" : "yes", "%s", choice);
}

SCENARIO(double_scanned_into_a_float)
{
    float price;
    sscanf("2.5", wrong ? "%lf" : "%f", &price);
}

static char *make_label(void)
{
    static char lasting[8] = "label";
    char text[8] = "label";
    if (!wrong)
        return lasting;
    return text;
}

SCENARIO(local_array_returned)
{
    sink = strlen(make_label());
}

SCENARIO(declared_inside_if)
{
    const char *label = "none";
    if (wrong) {
        char text[8] = "some";
        label = text;
    }
    sink = label[0];
}

SCENARIO(total_with_no_start)
{
    int total;
    if (!wrong)
        total = 0;
    total += 3;
    sink = total;
}

SCENARIO(element_never_set)
{
    int marks[3];
    for (int i = wrong; i < 3; i++)
        marks[i] = i;
    sink = marks[0] + marks[1];
}

SCENARIO(member_never_set)
{
    struct {
        int x, y;
    } points[2];
    for (int i = 0; i < 2; i++)
        points[i].x = 1;
    if (!wrong)
        points[1].y = 2;
    sink = points[1].x * points[1].y;
}

SCENARIO(pointer_with_no_target)
{
    int number, *count;
    if (!wrong)
        count = &number;
    *count = 1;
}

SCENARIO(appended_to_garbage)
{
    char line[20];
    if (!wrong)
        line[0] = '\0';
    strcat(line, "word");
}

SCENARIO(set_number_scanned)
{
    int age = 0;
    if (wrong)
        sscanf("12", "%d", age);
}

SCENARIO(unset_number_scanned)
{
    int age;
    if (wrong)
        sscanf("12", "%d", age);
}

SCENARIO(character_printed_as_a_string)
{
    char grade = 'B', line[8];
    snprintf(line, sizeof line, wrong ? "%s" : "%c", grade);
}

SCENARIO(arguments_in_another_order)
{
    char line[16];
    snprintf(line, sizeof line, wrong ? "%s %d" : "%d %s", 7, "days");
}

static void use_arguments(int argc, char **argv)
{
    int which = argc - !wrong;
    sink = strlen(argv[which]);
}

static char **arguments;

__attribute__((constructor)) static void keep_arguments(int argc, char **argv)
{
    arguments = argv;
}

SCENARIO(argument_that_was_not_given)
{
    use_arguments(3, arguments);
}

SCENARIO(huge_variable_length)
{
    int count = wrong ? 100 * 1000 * 1000 : 100;
    int sieve[count];
    sieve[0] = 1;
    sink = sieve[0];
}
