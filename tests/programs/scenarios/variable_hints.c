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

SCENARIO(push_onto_a_last_member)
{
    struct {
        int top, items[4];
    } pile = {0};
    while (pile.top < 4 + wrong)
        pile.items[pile.top++] = 7;
}

SCENARIO(transposed_the_wrong_way)
{
    int grid[2][3] = {{0}}, turned[3][2];
    int columns = 2 + wrong;
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < columns; j++)
            turned[i][j] = grid[i][j];
    sink = turned[0][0];
}

SCENARIO(row_past_a_variable_length)
{
    int rows = 3, columns = 4;
    int table[rows + !wrong][columns];
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j < columns; j++)
            table[i][j] = i * j;
    sink = table[1][1];
}

SCENARIO(last_character_of_nothing)
{
    char line[8];
    strcpy(line, wrong ? "" : "a");
    sink = line[strlen(line) - 1];
}

SCENARIO(declared_before_its_length)
{
    int count = !wrong;
    int marks[count];
    marks[0] = 1;
    sink = marks[0];
}

SCENARIO(declared_with_a_negative_length)
{
    int count = wrong ? -1000 : 1;
    int marks[count];
    marks[0] = 1;
    sink = marks[0];
}

static int position_of(int wanted)
{
    for (int i = 0; i < 3; i++)
        if (i == wanted)
            return i;
}

SCENARIO(search_with_no_last_return)
{
    position_of(7);
    sink = position_of(wrong ? 7 : 2);
}

SCENARIO(address_of_a_char_appended)
{
    char word[8] = "", letter = 'a';
    strcat(word, wrong ? &letter : "a");
}

SCENARIO(character_compared_as_a_string)
{
    char answer[] = "yes";
    sink = strcmp(wrong ? (char *)(long)answer[0] : answer, "y");
}

SCENARIO(array_of_unset_pointers)
{
    char room[8], *names[3];
    names[wrong] = room;
    strcpy(names[0], "Ada");
}

SCENARIO(printed_into_itself)
{
    char list[16] = "a", other[] = "a";
    sprintf(list, "%s,b", wrong ? list : other);
}

SCENARIO(unset_member_reallocated)
{
    struct {
        int count, *items;
    } list;
    if (!wrong)
        list.items = NULL;
    free(realloc(list.items, 8));
}

SCENARIO(appended_into_its_source)
{
    struct {
        char first[8], last[16];
    } name = {"Ada", ""};
    strcpy(name.last, wrong ? "Lovelace" : "King");
    strcat(name.first, name.last);
}

static void *hand_on_job(int *given)
{
    int *job = given;
    return wrong ? (void *)&job : job;
}

SCENARIO(address_of_a_pointer_kept)
{
    int number = 1;
    sink = *(int *)hand_on_job(&number);
}
