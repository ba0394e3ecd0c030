/* Loads and stores that only `heapguard cc` can judge. */
#include "scenario.h"

#include <sys/syscall.h>
#include <time.h>

struct padded {
    char tag;
    long value;
    short unset;
};

SCENARIO(read_one_past)
{
    char *block = calloc(5, 1); // <- alloc
    sink = block[4 + wrong];    // <- fault
    free(block);
}

SCENARIO(read_one_before)
{
    char *neighbour = calloc(5, 1);
    char *block = calloc(5, 1); // <- alloc
    sink = block[-wrong];       // <- fault
    free(block);
    free(neighbour);
}

SCENARIO(word_that_straddles_the_end)
{
    char *block = malloc(10);                     // <- alloc
    *(volatile int *)(block + 6 + 2 * wrong) = 1; // <- fault
    free(block);
}

SCENARIO(struct_past_the_end)
{
    struct padded *items = calloc(2, sizeof *items); // <- alloc
    struct padded *more = calloc(2, sizeof *more);
    *(volatile long *)&items[1 + wrong].value = 1; // <- fault
    free(items);
    free(more);
}

SCENARIO(read_after_many_frees)
{
    int *blocks[2];
    for (int i = 0; i < 2; i++)
        blocks[i] = calloc(1, 4); // <- alloc
    sink = *blocks[0];
    free(blocks[0]); // <- free
    for (int i = 0; i < 200000; i++)
        free(malloc(4));
    sink = *blocks[!wrong]; // <- fault
    free(blocks[1]);
}

SCENARIO(read_past_a_shrunken_block)
{
    char *block = calloc(5000, 1);
    sink = block[4999];
    for (int size = 4999; size > 4900; size--)
        block = realloc(block, size); // <- alloc
    sink = block[4900 + wrong];       // <- fault
    free(block);
}

SCENARIO(member_never_set)
{
    struct padded *item = malloc(sizeof *item); // <- alloc
    item->tag = 1;
    item->value = 2;
    if (!wrong)
        item->unset = 3;
    sink = item->unset; // <- fault
    free(item);
}

SCENARIO(flag_beside_a_copied_name)
{
    char *record = strcpy(malloc(8), "name"); // <- alloc
    if (record[wrong ? 7 : 3] == 1)           // <- fault
        sink++;
    free(record);
}

SCENARIO(grown_part_never_set)
{
    int *numbers = calloc(3, sizeof(int));
    numbers = realloc(numbers, 4 * sizeof(int)); // <- alloc
    sink = numbers[2 + wrong];                   // <- fault
    free(numbers);
}

SCENARIO(awkward_but_correct)
{
    struct padded *items = malloc(2 * sizeof *items);
    items[0].tag = 1;
    items[1] = items[0];
    sink = items[1].tag;
    free(items);

    struct flags {
        unsigned low : 3, high : 9;
    } *flags = malloc(sizeof *flags);
    flags->high = 5;
    sink = flags->high;
    free(flags);

    /* Every byte value, stored and then loaded, at every place in a word; then moved by realloc. */
    for (int value = 0; value < 256; value++) {
        for (int place = 0; place < 8; place++) {
            volatile unsigned char *bytes = malloc(16);
            bytes[place] = value;
            bytes = realloc((void *)bytes, 32);
            sink = bytes[place];
            memset((void *)bytes + 8 + place, value, 1);
            sink = bytes[8 + place];
            free((void *)bytes);
        }
    }

    /* Written where no wrapper sees. */
    for (int size = 2; size < 2000; size++) {
        unsigned char *noise = malloc(size + 7);
        assert(syscall(SYS_getrandom, noise, size, 0) == size);
        for (int i = 0; i < size; i++)
            sink = noise[i];
        free(noise);
    }
    struct timespec *now = malloc(sizeof *now);
    clock_gettime(CLOCK_REALTIME, now);
    sink = now->tv_nsec;
    free(now);
}
