/* Members and rows that are overrun inside their object, and code that only seems to do that. */
#include "scenario.h"

#include <stddef.h>

#define APART __attribute__((noipa)) static

struct student {
    char name[8];
    int marks[4];
    int age;
};

static int seats[3][5];

SCENARIO(member_by_index)
{
    struct student *ann = calloc(1, sizeof *ann); // <- alloc
    for (int i = 0; i < 4 + wrong; i++)
        ann->marks[i] = i; // <- fault
    sink = ann->age;
    free(ann);
}

SCENARIO(member_by_negative_index)
{
    struct student ann = {"ann"}; // <- alloc
    sink = ann.marks[-wrong];     // <- fault
}

SCENARIO(row_by_index)
{
    int board[3][5] = {0};      // <- alloc
    sink = board[1][4 + wrong]; // <- fault
}

SCENARIO(row_through_a_pointer)
{
    int(*rows)[5] = calloc(3, sizeof *rows); // <- alloc
    rows[wrong][4 + wrong] = 1;              // <- fault
    free(rows);
}

SCENARIO(row_of_variable_length)
{
    int width = 4 + wrong;
    int board[3][width];             // <- alloc
    board[0][width - 1 + wrong] = 1; // <- fault
    sink = board[0][width - 1];
}

SCENARIO(member_by_strcpy)
{
    struct student *ann = calloc(1, sizeof *ann);       // <- alloc
    strcpy(ann->name, wrong ? "Annabelle" : "Annabel"); // <- fault
    free(ann);
}

SCENARIO(row_by_sprintf)
{
    char names[3][6] = {""};                        // <- alloc
    sprintf(names[1], "%d", wrong ? 123456 : 1234); // <- fault
    sink = names[1][0];
}

SCENARIO(member_by_scanf)
{
    struct student ann = {"ann"};             // <- alloc
    sscanf("7", "%d", &ann.marks[3 + wrong]); // <- fault
    sink = ann.age;
}

SCENARIO(index_past_the_red_zone)
{
    int first[4] = {0}; // <- alloc
    int second[400] = {0};
    first[wrong * 100] = second[wrong]; // <- fault
    sink = first[0];
}

APART char *greeting(void)
{
    char text[8];
    strcpy(text, "hello");
    return text;
}

SCENARIO(returned_array)
{
    const char *text = wrong ? greeting() : "hello";
    sink = text[1]; // <- fault
}

struct packet {
    int length;
    char bytes[1];
};

struct envelope {
    union {
        char bytes[2];
        long whole;
    } either;
    int mark[0];
    struct packet last;
};

SCENARIO(fair_reaches)
{
    int far = 6 + wrong;
    struct envelope *envelope = calloc(1, sizeof *envelope + 16);
    envelope->last.bytes[far] = envelope->either.bytes[far] + (char)envelope->mark[wrong];
    strcpy(envelope->last.bytes, "past the end");
    free(envelope);

    struct student ann, bob;
    memset(ann.name, 0, sizeof ann);
    memcpy(bob.name, ann.name, offsetof(struct student, age));
    for (int *mark = bob.marks; mark < &bob.marks[4 + wrong]; mark++)
        sink += *mark;
    snprintf(bob.name, sizeof bob.name, "%s", "far too long to fit");
    sink = strnlen(strncpy(ann.name, "far too long", sizeof ann.name), sizeof ann.name);

    for (int *seat = &seats[0][0]; seat < &seats[2][5]; seat++)
        *seat = 1;
    sink = (&seats[0][0])[far];
}
