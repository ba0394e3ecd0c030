/* Mistakes with strings, tables and lists, each of which has a hint. */
#include "scenario.h"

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
