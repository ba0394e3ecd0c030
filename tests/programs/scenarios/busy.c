/* Mistakes that come late in a busy program, when calls take their quickest path and stacks are
 * cut short; and mistakes on either side of a fork. */
#include "scenario.h"

#include <pthread.h>
#include <sys/resource.h>

static void busy_for(long allocations)
{
    for (long i = 0; i < allocations; i++)
        free(malloc(24));
}

enum { BUSY = 200000 };

static void branch_out(int depth, int last);

SCENARIO(late_in_a_recursion)
{
    branch_out(9, 0);
    branch_out(9, 1);
}

static void branch_out(int depth, int last)
{
    char *block = malloc(24); // <- alloc
    free(block);              // <- free
    if (depth > 0) {
        branch_out(depth - 1, 0);
        branch_out(depth - 1, 0);
        branch_out(depth - 1, last);
    } else if (last && wrong) {
        free(block); // <- fault
    }
}

static void level_0(int last);

/* Three calls at each of eleven levels make 177,147 stacks, with no recursion. */
#define LEVEL(name, below)                                                                         \
    static void name(int last)                                                                     \
    {                                                                                              \
        below(0);                                                                                  \
        below(0);                                                                                  \
        below(last);                                                                               \
    }
LEVEL(level_1, level_0)
LEVEL(level_2, level_1)
LEVEL(level_3, level_2)
LEVEL(level_4, level_3)
LEVEL(level_5, level_4)
LEVEL(level_6, level_5)
LEVEL(level_7, level_6)
LEVEL(level_8, level_7)
LEVEL(level_9, level_8)
LEVEL(level_10, level_9)
LEVEL(level_11, level_10)

SCENARIO(late_in_a_crowded_store)
{
    level_11(1);
}

static void level_0(int last)
{
    char *block = malloc(24); // <- alloc
    free(block);              // <- free
    if (last && wrong)
        free(block); // <- fault
}

/* `late` is 1 in the last round of a wrong run, so that no walk has time to come by. */
#define EACH_ROUND for (long i = 0, late = 0; i < BUSY; late = ++i == BUSY - 1 && wrong)

SCENARIO(late_overflow)
{
    EACH_ROUND
    {
        char *block = malloc(10); // <- alloc
        block[9 + late] = 0;
        free(block); // <- fault
    }
}

SCENARIO(late_underflow)
{
    EACH_ROUND
    {
        char *block = malloc(10); // <- alloc
        block[-late] = 0;
        free(block); // <- fault
    }
}

SCENARIO(late_header)
{
    EACH_ROUND
    {
        long *block = malloc(10); // <- alloc
        block[-2 * late] = 0;
        free(block); // <- fault
    }
}

SCENARIO(late_interior_pointer)
{
    EACH_ROUND
    {
        char *block = malloc(40); // <- alloc
        free(block + 16 * late);  // <- fault
    }
}

SCENARIO(late_write_met_at_reuse)
{
    /* So large a heap that the walk cannot come round first. */
    static void *blocks[BUSY];
    for (int i = 0; i < BUSY; i++)
        blocks[i] = malloc(200);
    busy_for(BUSY);
    for (long i = 0; i < BUSY; i++) {
        char *block = malloc(10); // <- alloc <- fault
        free(block);              // <- free
        if (wrong && i == BUSY / 2)
            block[3] = 0;
    }
    sink = (long)blocks[0];
}

SCENARIO(child_damages_an_inherited_block)
{
    static char *blocks[5000];
    for (int i = 0; i < 5000; i++)
        blocks[i] = malloc(10); // <- alloc
    pid_t child = fork();
    if (child == 0) {
        blocks[4000][9 + wrong] = 0;
        _exit(0);
    }
    _exit(status_of(child) != 0 ? 77 : 0);
}

SCENARIO(child_leaks_beside_inherited_blocks)
{
    static char *blocks[5000];
    for (int i = 0; i < 5000; i++)
        blocks[i] = malloc(10);
    pid_t child = fork();
    if (child == 0) {
        for (int i = 0; i < 2; i++)
            blocks[i] = malloc(10); // <- alloc
        free(blocks[0]);
        blocks[1] = wrong ? NULL : blocks[1];
        exit(0);
    }
    _exit(status_of(child) != 0 ? 77 : 0);
}

SCENARIO(child_damages_a_block_and_forks)
{
    static char *block;
    block = malloc(10); // <- alloc
    pid_t child = fork();
    if (child == 0) {
        int ends[2];
        block[9 + wrong] = 0;
        assert(pipe(ends) == 0);
        /* The grandchild shares the page until the child has gone. */
        if (fork() == 0 && close(ends[1]) == 0 && read(ends[0], block, 1) == 0)
            raise(SIGKILL);
        _exit(0);
    }
    _exit(status_of(child) != 0 ? 77 : 0);
}

SCENARIO(parent_damages_a_block_before_forks)
{
    static char *block;
    block = malloc(10); // <- alloc
    block[9 + wrong] = 0;
    for (int i = 0; i < 3; i++) {
        pid_t child = fork();
        if (child == 0)
            _exit(0);
        assert(status_of(child) == 0);
    }
}

#define EIGHT(call) call, call, call, call, call, call, call, call

static void fan_out(int depth, int last);

/* As when the optimiser has inlined a function into itself. */
SCENARIO(late_in_a_wide_recursion)
{
    fan_out(3, 0);
    fan_out(0, 1);
}

static void fan_out(int depth, int last)
{
    char *block = malloc(24); // <- alloc
    free(block);              // <- free
    if (depth > 0)
        EIGHT((EIGHT(fan_out(depth - 1, 0))));
    else if (last && wrong)
        free(block); // <- fault
}

static char *copy_name(void);
static void drop_name(char *name, int twice);

#define WRAPPER(name, below)                                                                       \
    static char *name(void)                                                                        \
    {                                                                                              \
        return below();                                                                            \
    }
WRAPPER(make_entry, copy_name)
WRAPPER(make_row, make_entry)
WRAPPER(make_table, make_row)
WRAPPER(make_other_row, make_entry)
WRAPPER(make_other_table, make_other_row)

/* The last block comes by another way than those before it, through frames of the same sizes. */
SCENARIO(late_behind_wrappers)
{
    for (long i = 0; i < BUSY; i++)
        drop_name((i < BUSY / 2 || i == BUSY - 1 ? make_other_table : make_table)(),
                  i == BUSY - 1 && wrong);
}

static char *copy_name(void)
{
    return strdup("Ada"); // <- alloc
}

static void drop_name(char *name, int twice)
{
    free(name); // <- free
    if (twice)
        free(name); // <- fault
}

SCENARIO(leaks_from_first_to_last)
{
    for (long i = 0; i < BUSY; i++) {
        char *name = make_table();
        if (!wrong)
            free(name);
    }
}

enum { LARGE = 64 * 1024, LARGE_ROUNDS = 1500 };

static void use_large_blocks(long first, long last, long offset, int after_free);

SCENARIO(early_write_inside_a_large_freed_block)
{
    use_large_blocks(400, 400, LARGE / 2, 1);
}

SCENARIO(late_write_at_the_start_of_a_large_freed_block)
{
    use_large_blocks(1200, 1200, 100, 1);
}

SCENARIO(late_write_at_the_end_of_a_large_freed_block)
{
    use_large_blocks(1200, 1200, LARGE - 1, 1);
}

SCENARIO(late_writes_inside_large_freed_blocks)
{
    use_large_blocks(1200, 1220, LARGE / 2, 1);
}

SCENARIO(late_overflow_of_a_large_block)
{
    use_large_blocks(1200, 1200, LARGE, 0);
}

/* From round `first` to `last`, it writes at an offset, before the free or after. */
static void use_large_blocks(long first, long last, long offset, int after_free)
{
    for (long i = 0; i < LARGE_ROUNDS; i++) {
        int now = wrong && i >= first && i <= last;
        char *block = malloc(LARGE); // <- alloc
        block[now && !after_free ? offset : 0] = 1;
        free(block); // <- free
        if (now && after_free)
            block[offset] = 1;
    }
}

/* A pointer that is read from such bytes would be taken for a use after free. */
SCENARIO(large_blocks_hold_no_old_poison)
{
    for (long i = 0; i < LARGE_ROUNDS; i++) {
        size_t size = LARGE + i * 977 % 16000;
        unsigned char *block = malloc(size);
        for (size_t at = 7; at < size; at += 256)
            assert(block[at] != 0xFD);
        free(block);
    }
}

static pthread_barrier_t together;

static void *free_in_step(void *unused)
{
    for (int round = 0; round < 30; round++) {
        for (int i = 0; i < 1000; i++)
            free(malloc(200));
        pthread_barrier_wait(&together);
    }
    return unused;
}

/* Each frees more than the whole quarantine. */
SCENARIO(threads_share_the_quarantine)
{
    enum { THREADS = 16, MOST_KIB = 24 * 1024 };
    pthread_t threads[THREADS];
    pthread_barrier_init(&together, NULL, THREADS);
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, free_in_step, NULL);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    assert(usage.ru_maxrss < MOST_KIB);
}
