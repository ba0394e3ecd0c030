/* Rebuilt code that hands libc unset bytes, dead variables, or far too much input. */
#include "scenario.h"

#include <sys/socket.h>

struct record {
    char tag;
    int count;
    short last;
};

static FILE *stream_of(const char *text)
{
    return fmemopen((char *)text, strlen(text), "r");
}

static int nowhere(void)
{
    return open("/dev/null", O_WRONLY);
}

static void write_all(const void *bytes, size_t size)
{
    write(nowhere(), bytes, size);
}

static int by_count(const void *left, const void *right)
{
    return ((const struct record *)left)->count - ((const struct record *)right)->count;
}

SCENARIO(unset_string)
{
    char text[16]; // <- alloc
    if (!wrong)
        text[0] = '\0';
    strcat(text, "x"); // <- fault
}

SCENARIO(string_with_a_gap)
{
    char text[16]; // <- alloc
    memcpy(text, "abcdefgh", wrong ? 2 : 8);
    text[8] = '\0';
    sink = strlen(text); // <- fault
}

SCENARIO(unset_bytes_compared)
{
    char *text = strcpy(malloc(8), "ab");                            // <- alloc
    sink = memcmp(text, wrong ? "ab\0\0\0\0\0" : "ax\0\0\0\0\0", 8); // <- fault
    free(text);
}

SCENARIO(unset_element_written)
{
    int numbers[4]; // <- alloc
    for (int i = 0; i < 4 - wrong; i++)
        numbers[i] = i;
    fwrite(numbers, sizeof *numbers, 4, stdout); // <- fault
}

SCENARIO(unset_member_sent)
{
    struct record record; // <- alloc
    sscanf("a 1 2", wrong ? "%c %d" : "%c %d %hd", &record.tag, &record.count, &record.last);
    send(-1, &record, sizeof record, 0); // <- fault
    if (!wrong)
        write_all(&record, sizeof record);
}

SCENARIO(unset_bytes_copied_then_written)
{
    char first[32];
    char second[32]; // <- alloc
    memset(first, 'a', wrong ? 8 : 32);
    memcpy(second, first, sizeof first);
    memmove(second + 1, second, 16);
    write(nowhere(), second, 9);
    write(nowhere(), second, sizeof second); // <- fault
}

SCENARIO(unset_member_sorted_then_used)
{
    struct record records[3]; // <- alloc
    for (int i = 0; i < 3; i++)
        records[i].count = (i + 1) % 3;
    records[0].last = 5;
    qsort(records, 3, sizeof *records, by_count);
    assert(records[0].count == 0 && records[1].count == 1 && records[2].count == 2);
    printf("%d\n", records[wrong ? 0 : 1].last); // <- fault
}

SCENARIO(failed_conversion)
{
    int first = 0;
    int second; // <- alloc
    sscanf(wrong ? "1 x" : "1 2", "%d %d", &first, &second);
    printf("%d\n", first + second); // <- fault
}

SCENARIO(short_read)
{
    char bytes[16]; // <- alloc
    FILE *in = stream_of(wrong ? "abc" : "abcdefghijkl");
    fread(bytes, 1, sizeof bytes, in);
    fclose(in);
    printf("%d\n", bytes[10]); // <- fault
}

SCENARIO(word_that_would_wreck_the_stack)
{
    static char input[20000];
    char word[8]; // <- alloc
    memset(input, 'a', wrong ? sizeof input - 1 : 7);
    FILE *in = stream_of(input);
    fscanf(in, "%s", word); // <- fault
    fclose(in);
}

SCENARIO(double_scanned_into_a_float)
{
    float price = 0;                             // <- alloc
    sscanf("1.5", wrong ? "%lf" : "%f", &price); // <- fault
}

SCENARIO(copied_before_a_vla)
{
    char text[8 + wrong];        // <- alloc
    strcpy(text - wrong, "abc"); // <- fault
}

SCENARIO(printed_after_its_scope)
{
    char *label = "none";
    if (wrong) {
        char buffer[8]; // <- alloc
        label = strcpy(buffer, "abc");
    }
    printf("%s\n", label); // <- fault
}

static char *kept;

static __attribute__((noinline)) void keep_a_local(void)
{
    char buffer[8];
    kept = strcpy(buffer, "abc");
}

SCENARIO(compared_after_its_return)
{
    keep_a_local();
    sink = strcmp(wrong ? kept : "abc", "abc"); // <- fault
}

SCENARIO(copied_past_a_literal)
{
    char to[16];
    memcpy(to, "abc", 4 + wrong); // <- fault
}
