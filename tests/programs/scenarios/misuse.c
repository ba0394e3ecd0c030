/* Damage and misuse that the allocator finds with no help from wrappers or the compiler. */
#include "scenario.h"

static void busy_for(long allocations)
{
    for (long i = 0; i < allocations; i++)
        free(malloc(24));
}

SCENARIO(overflow_found_at_the_next_free)
{
    char *other = malloc(1);
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    free(other); // <- fault
    free(block);
}

SCENARIO(underflow_found_at_the_next_free)
{
    char *other = malloc(1);
    char *block = malloc(10); // <- alloc
    block[-wrong] = 'a';
    free(other); // <- fault
    free(block);
}

SCENARIO(write_after_free_found_at_the_next_free)
{
    char *other = malloc(1);
    char *block = malloc(10); // <- alloc
    if (wrong)
        free(block); // <- free
    block[0] = 1;
    free(other); // <- fault
    if (!wrong)
        free(block);
}

SCENARIO(header_overwritten)
{
    long *block = malloc(10); // <- alloc
    block[-2 * wrong] = 0;
    free(block); // <- fault
}

SCENARIO(link_overwritten)
{
    char *other = malloc(1);
    long *block = malloc(10); // <- alloc
    free(block);              // <- free
    if (wrong)
        block[-1] = 0x4141414141414141;
    free(other); // <- fault
}

SCENARIO(run_on_into_the_neighbour)
{
    char *first = malloc(10); // <- alloc
    char *second = malloc(10);
    for (int i = 0; i < (wrong ? second - first : 10); i++)
        first[i] = 'x';
    free(second); // <- fault
    free(first);
}

SCENARIO(run_back_into_the_neighbour)
{
    char *first = malloc(10);
    char *second = malloc(10); // <- alloc
    for (int i = 0; i >= -20 * wrong; i--)
        second[i] = 'x';
    free(first); // <- fault
    free(second);
}

SCENARIO(freed_twice)
{
    char *block = malloc(10);   // <- alloc
    free(block);                // <- free
    free(wrong ? block : NULL); // <- fault
}

SCENARIO(freed_block_resized)
{
    char *block = malloc(10);                // <- alloc
    free(block);                             // <- free
    free(realloc(wrong ? block : NULL, 20)); // <- fault
}

SCENARIO(large_block_freed_twice)
{
    char *block = malloc(5 << 20); // <- alloc
    free(block);                   // <- free
    free(wrong ? block : NULL);    // <- fault
}

SCENARIO(interior_pointer_freed)
{
    char *block = malloc(10); // <- alloc
    free(block + wrong);      // <- fault
}

SCENARIO(stack_freed)
{
    char local[16];
    free(wrong ? local : NULL); // <- fault
}

SCENARIO(global_freed)
{
    static char global[16];
    free(wrong ? global : NULL); // <- fault
}

SCENARIO(wild_pointer_freed)
{
    free(wrong ? (void *)0x123456789000 : NULL); // <- fault
}

SCENARIO(unset_pointer_freed)
{
    char **slot = malloc(8); // <- alloc
    if (!wrong)
        *slot = NULL;
    free(*slot); // <- fault
    free(slot);
}

SCENARIO(one_row_too_many_freed)
{
    int **rows = calloc(3, sizeof *rows); // <- alloc
    for (int i = 0; i < 3 + wrong; i++)
        free(rows[i]); // <- fault
    free(rows);
}

SCENARIO(index_far_below_zero)
{
    int *counts = calloc(26, sizeof *counts); // <- alloc
    counts[(wrong ? ' ' : 'b') - 'a']++;
    free(malloc(1)); // <- fault
    free(counts);
}

SCENARIO(read_past_the_fence)
{
    int *block = malloc(32); // <- alloc
    sink = block[7 + wrong]; // <- fault
    free(block);
}

SCENARIO(read_after_free)
{
    int *block = calloc(1, 32); // <- alloc
    if (wrong)
        free(block); // <- free
    sink = block[1]; // <- fault
    free(block);
}

SCENARIO(read_past_a_large_block)
{
    char *block = malloc(3 << 20);       // <- alloc
    sink = block[(3 << 20) - 1 + wrong]; // <- fault
    free(block);
}

SCENARIO(rare_site_after_a_million)
{
    busy_for(1000000);
    int *block = malloc(32); // <- alloc
    sink = block[7 + wrong]; // <- fault
    free(block);
}

static void branch_out(int depth)
{
    free(malloc(8));
    if (depth > 0) {
        branch_out(depth - 1);
        branch_out(depth - 1);
    }
}

SCENARIO(rare_site_after_many_stacks)
{
    branch_out(16);
    int *block = malloc(32); // <- alloc
    sink = block[7 + wrong]; // <- fault
    free(block);
}

SCENARIO(one_byte_past_block_two)
{
    free(malloc(1));
    char *block = malloc(5); // <- alloc
    sink = block[4 + wrong]; // <- fault
    free(block);
}

SCENARIO(one_byte_before_block_two)
{
    free(malloc(1));
    char *block = malloc(5); // <- alloc
    sink = block[-wrong];    // <- fault
    free(block);
}

SCENARIO(any_block_of_a_busy_site)
{
    for (int i = 0; i < 20000; i++) {
        int *block = malloc(32);                 // <- alloc
        sink = block[7 + (wrong && i == 12345)]; // <- fault
        free(block);
    }
}

SCENARIO(damage_met_by_the_slow_walk)
{
    busy_for(5000);
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    for (long i = 0; i < 1000000; i++)
        free(malloc(24)); // <- fault
    free(block);
}

SCENARIO(damage_met_by_the_full_walk)
{
    busy_for(1100);
    char *other = malloc(1);
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    free(other); // <- fault
    free(block);
}

SCENARIO(link_damaged_in_a_large_heap)
{
    static void *blocks[200000];
    char *first = malloc(100);
    long *block = malloc(100); // <- alloc
    char *last = malloc(100);
    for (int i = 0; i < 200000; i++)
        blocks[i] = malloc(8);
    busy_for(1100);
    free(first);
    free(block); // <- free
    free(last);
    if (wrong)
        block[-1] ^= 1;
    for (int i = 0; i < 5000; i++)
        free(blocks[i]); // <- fault
    _exit(0);
}

SCENARIO(link_damaged_out_of_the_lists)
{
    long *block = malloc(100); // <- alloc
    free(block);               // <- free
    busy_for(200000);
    if (wrong)
        block[-1] ^= 1;
}

SCENARIO(write_after_the_size_is_asked_for_again)
{
    char *block = malloc(10); // <- alloc
    free(block);              // <- free
    char *next = malloc(10);
    (wrong ? block : next)[0] = 1;
    free(next); // <- fault
}

SCENARIO(damage_left_for_exit)
{
    static char *block;
    block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
}

SCENARIO(damage_left_for_quick_exit)
{
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    _exit(0);
}

SCENARIO(damage_left_for_exec)
{
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    execlp("test", "test", "a", "=", "a", NULL);
    exit(1);
}

SCENARIO(damage_left_for_abort)
{
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    wrong ? abort() : quick_exit(0); // <- fault
}

SCENARIO(damage_left_for_a_division_by_zero)
{
    char *block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    sink = 7 / (wrong - 1); // <- fault
    free(block);
}

SCENARIO(three_mistakes)
{
    for (int round = 0; round < 3; round++) {
        char *block = malloc(16);
        block[15 + wrong] = 1;
        free(block);
        if (wrong) {
            sink = block[0];
            free(block);
        }
    }
    puts("reached the end");
}
