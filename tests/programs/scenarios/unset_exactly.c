/* Unset bits that are few, far from where they began, or long in coming to light. */
#include "scenario.h"

#include <sys/socket.h>

SCENARIO(terminator_one_place_late)
{
    char word[40]; // <- alloc
    memcpy(word, "abc", 3);
    word[3 + wrong] = '\0';
    sink = strlen(word); // <- fault
}

SCENARIO(swapped_and_widened)
{
    short pair[2];
    long wide[1]; // <- alloc
    pair[wrong] = 1;
    short held = pair[0];
    pair[0] = pair[1];
    pair[1] = held;
    wide[0] = pair[1];
    sink = wide[0] + 1; // <- fault
}

SCENARIO(other_bit_of_a_byte)
{
    struct {
        unsigned ready : 1, done : 1;
    } flags; // <- alloc
    flags.ready = 1;
    if (!wrong)
        flags.done = 0;
    sink = flags.ready + 1;
    sink = flags.done + 1; // <- fault
}

SCENARIO(bit_merged_under_a_mask)
{
    unsigned words[1]; // <- alloc
    unsigned mask = 4 + wrong * 4, fresh = (unsigned)sink;
    words[0] = (words[0] & ~mask) | (fresh & mask);
    sink = (words[0] & 4) != 0; // <- fault
}

SCENARIO(highest_bits_tested)
{
    unsigned words[2]; // <- alloc
    words[0] |= 1U << 31;
    words[1] &= 7U | (unsigned)wrong << 4;
    sink = (words[0] & 1U << 31) != 0;
    sink = words[1] >> 3 == 0; // <- fault
}

SCENARIO(far_into_a_local)
{
    int counts[200000]; // <- alloc
    counts[199999 - wrong] = 1;
    sink = counts[199999] + 1; // <- fault
}

SCENARIO(far_into_a_block)
{
    char *bytes = malloc(40 << 20); // <- alloc
    bytes[(30 << 20) + wrong] = 0;
    sink = bytes[30 << 20] + 1; // <- fault
    free(bytes);
}

SCENARIO(after_many_loads_beside_it)
{
    int *pair = malloc(2 * sizeof *pair); // <- alloc
    pair[1] = pair[wrong] = 1;
    for (int i = 0; i < 100000; i++)
        sink += pair[1];
    sink = pair[0] + 1; // <- fault
    free(pair);
}

SCENARIO(kept_by_realloc)
{
    char *bytes = malloc(5);
    bytes[0] = bytes[2] = bytes[3 + wrong] = 1;
    bytes = realloc(bytes, 100); // <- alloc
    sink = bytes[3] + 1;         // <- fault
    free(bytes);
}

struct message {
    char kind;
    long number;
    char tag[3];
};

static void post(const void *bytes, size_t size)
{
    char *whole = malloc(size); // the struct's type is not known here
    memcpy(whole, bytes, size);
    send(-1, whole, size, 0);
    free(whole);
}

SCENARIO(sent_with_its_padding)
{
    struct message message;
    sscanf("k", "%c", &message.kind);
    message.number = 1;
    for (int i = 0; i < 3 - wrong; i++)
        message.tag[i] = 't';
    post(&message, sizeof message);
}

static const char *pick(const char *word)
{
    if (!wrong)
        return word;
}

static const char *pick_through_a_pointer(const char *word)
{
    const char *(*volatile function)(const char *) = pick;
    return function(word);
}

SCENARIO(missing_result_handed_on_and_followed)
{
    pick_through_a_pointer("ignored");
    const char *word = pick_through_a_pointer("word");
    sink = *word; // <- fault
}

SCENARIO(unset_index)
{
    char queue[16];
    int next; // <- alloc
    if (!wrong)
        next = 0;
    queue[next++] = 'x'; // <- fault
    sink = queue[0];
}
