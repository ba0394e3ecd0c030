/* Mistakes with variables, each of which has a hint. */
#include "scenario.h"

#include <netdb.h>
#include <poll.h>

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

SCENARIO(arguments_with_no_room_for_null)
{
    char *arguments[3 - wrong];
    memcpy(arguments, (char *[]){"ls", "-l", NULL}, sizeof arguments);
    execv("/missing", arguments);
}

SCENARIO(arguments_that_never_end)
{
    char *arguments[8];
    arguments[0] = "ls";
    arguments[1 + wrong] = NULL;
    execv("/missing", arguments);
}

SCENARIO(condition_never_initialised)
{
    struct {
        int count;
        pthread_cond_t ready;
    } queue;
    if (!wrong)
        pthread_cond_init(&queue.ready, NULL);
    /* The wrong one may wait for ever. */
    signal(SIGALRM, _exit);
    alarm(1);
    pthread_cond_signal(&queue.ready);
}

SCENARIO(action_with_no_flags)
{
    struct sigaction action;
    action.sa_handler = SIG_IGN;
    sigemptyset(&action.sa_mask);
    if (!wrong)
        action.sa_flags = 0;
    sigaction(SIGUSR1, &action, NULL);
}

SCENARIO(date_with_no_summer_time)
{
    struct tm date;
    date.tm_year = date.tm_mon = date.tm_mday = date.tm_hour = date.tm_min = date.tm_sec = 1;
    if (!wrong)
        date.tm_isdst = -1;
    sink = mktime(&date);
}

SCENARIO(date_printed_with_no_month)
{
    struct tm date;
    char text[16];
    date.tm_year = date.tm_mday = 1;
    strftime(text, sizeof text, wrong ? "%d/%m/%Y" : "%d %%m %Y%", &date);
}

SCENARIO(date_printed_with_no_weekday)
{
    struct tm date;
    date.tm_year = date.tm_mon = date.tm_mday = date.tm_hour = date.tm_min = date.tm_sec = 1;
    if (!wrong)
        date.tm_wday = 0;
    asctime(&date);
}

SCENARIO(poll_with_no_events)
{
    struct pollfd entries[2];
    entries[0].fd = -1;
    entries[1].fd = 1;
    if (!wrong)
        entries[1].events = POLLOUT;
    poll(entries, 2, 0);
}

SCENARIO(signals_never_emptied)
{
    sigset_t blocked;
    if (!wrong)
        sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
}

SCENARIO(sleep_with_no_seconds)
{
    struct timespec span;
    span.tv_nsec = 1;
    if (!wrong)
        span.tv_sec = 0;
    nanosleep(&span, NULL);
}

SCENARIO(address_with_no_port)
{
    struct sockaddr_in address;
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    if (!wrong)
        address.sin_port = 0;
    bind(-1, (struct sockaddr *)&address, sizeof address);
}

SCENARIO(hints_not_cleared)
{
    struct addrinfo hints;
    if (!wrong)
        memset(&hints, 0, sizeof hints);
    hints.ai_family = AF_INET;
    getaddrinfo(NULL, NULL, &hints, &(struct addrinfo *){NULL});
}

SCENARIO(length_not_given)
{
    struct sockaddr_in address;
    socklen_t length;
    if (!wrong)
        length = sizeof address;
    getsockname(-1, (struct sockaddr *)&address, &length);
}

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

SCENARIO(number_written_through)
{
    unsigned long number = 0x80808080;
    char text[4];
    strcpy(wrong ? (char *)number : text, "a");
}

SCENARIO(text_with_no_end)
{
    char *word = malloc(8);
    memcpy(word, "abc", 3 + !wrong);
    sink = (long)strlen(word);
    free(word);
}

SCENARIO(row_with_no_start)
{
    long *cells[2] = {calloc(2, sizeof(long)), wrong ? malloc(16) : calloc(2, sizeof(long))};
    long **rows = cells;
    for (int i = 0; i < 2; i++)
        rows[i][1] += i;
    free(cells[0]), free(cells[1]);
}

SCENARIO(field_that_is_missing)
{
    char line[8] = "Ada,36";
    line[3] = wrong ? ' ' : ',';
    strtok(line, ",");
    sink = atoi(strtok(NULL, ","));
}

struct link {
    char *word;
    struct link *next;
};

static void remove_second(struct link *first)
{
    free(first->next);
    if (!wrong)
        first->next = NULL;
}

SCENARIO(link_left_to_a_freed_node)
{
    struct link first = {0};
    first.next = calloc(1, sizeof first);
    remove_second(&first);
    for (struct link *each = &first; each != NULL; each = each->next)
        sink++;
}

SCENARIO(member_freed_after_its_owner)
{
    struct link *link = calloc(1, sizeof *link);
    if (wrong)
        free(link);
    free(link->word);
    free(link);
}

SCENARIO(copied_to_an_unset_member)
{
    struct link *link = malloc(sizeof *link);
    char room[4];
    if (!wrong)
        link->word = room;
    strcpy(link->word, "Ada");
    free(link);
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
