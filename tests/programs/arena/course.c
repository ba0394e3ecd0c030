/* A correct client in strict ANSI C: what course tests assume of mem.h, mem_os.h and mem_space.h.
 * With -DOWN_SPACE=N it brings its own arena, N bytes off alignment. */
#include "mem.h"
#include "mem_os.h"
#include "mem_space.h"

#include <assert.h>
#include <string.h>

#ifdef OWN_SPACE
static char memory[20001 + OWN_SPACE];

void *mem_space_get_addr(void)
{
    return memory + OWN_SPACE;
}

size_t mem_space_get_size(void)
{
    return sizeof memory - OWN_SPACE;
}
#endif

static char *next_start;
static int blocks, free_blocks;

static void count_block(void *start, size_t size, int is_free)
{
    assert(start == next_start);
    next_start += size;
    blocks++;
    free_blocks += is_free;
}

static void expect_blocks(int all, int free_ones)
{
    next_start = (char *)mem_space_get_addr();
    blocks = free_blocks = 0;
    mem_show(count_block);
    assert(next_start == (char *)mem_space_get_addr() + mem_space_get_size());
    assert(blocks == all && free_blocks == free_ones);
}

static size_t largest_block(void)
{
    size_t size = mem_space_get_size();
    void *block;
    while ((block = mem_alloc(size)) == NULL)
        size--;
    memset(block, 1, size);
    mem_free(block);
    return size;
}

static void test_edges(void)
{
    void *empty = mem_alloc(0);
    assert(empty != NULL && mem_get_size(empty) == 0 && mem_get_size(NULL) == 0);
    assert(mem_alloc((size_t)-1) == NULL && mem_realloc(empty, (size_t)-8) == NULL);
    expect_blocks(2, 1);
    mem_free(NULL);
    mem_free(mem_realloc(empty, 0));
    expect_blocks(1, 1);
}

static void test_full_arena(void)
{
    static void *all[4000];
    int count = 0;
    while ((all[count] = mem_alloc(100)) != NULL)
        assert((size_t)all[count++] % 16 == 0);
    mem_free(all[3]);
    mem_free(all[5]);
    mem_free(all[4]);
    assert(mem_alloc(300) == all[3]);
    mem_init();
    expect_blocks(1, 1);
    assert(mem_alloc(100) == all[0]);
    mem_free(all[0]);
}

static void test_realloc(void)
{
    char *left = (char *)mem_alloc(40);
    char *text = strcpy((char *)mem_realloc(NULL, 5), "kept");
    char *right = (char *)mem_alloc(50);
    char *last = (char *)mem_alloc(1);
    mem_free(right);
    assert(mem_realloc(text, 70) == text && mem_get_size(text) == 70);
    memset(text + 5, 1, 65);
    mem_free(left);
    assert(mem_realloc(text, 130) == left && strcmp(left, "kept") == 0 && left[69] == 1);
    memset(left + 5, 2, 125);
    text = (char *)mem_realloc(left, 1000);
    assert(text > last && strcmp(text, "kept") == 0 && text[129] == 2);
    assert(mem_realloc(text, 3) == text && text[2] == 'p');
    mem_free(text);
    mem_free(last);
}

/* A student's own policy: the last block that has room. */
static mem_free_block_t *last_fit(mem_free_block_t *block, size_t size)
{
    mem_free_block_t *chosen = NULL;
    for (; block != NULL; block = mem_free_block_next(block))
        if (mem_free_block_size(block) >= size)
            chosen = block;
    return chosen;
}

static void test_policy(mem_fit_function_t *policy, int wanted)
{
    static const size_t sizes[] = {10, 200, 100, 400, 100, 400, 150, 10};
    void *holes[8];
    int i;
    mem_init();
    for (i = 0; i < 8; i++) {
        holes[i] = mem_alloc(sizes[i]);
        assert(mem_alloc(1) != NULL);
    }
    assert(mem_alloc(largest_block()) != NULL);
    for (i = 0; i < 8; i++)
        mem_free(holes[i]);
    if (policy != NULL)
        mem_set_fit_handler(policy);
    assert(mem_alloc(500) == NULL && mem_alloc(90) == holes[wanted]);
}

int main(void)
{
    size_t largest;
    mem_init();
    expect_blocks(1, 1);
    largest = largest_block();
    test_edges();
    test_full_arena();
    test_realloc();
    assert(largest_block() == largest);
    test_policy(mem_first_fit, 1);
    test_policy(mem_best_fit, 2);
    test_policy(mem_worst_fit, 3);
    test_policy(last_fit, 6);
    test_policy(NULL, 1);
    printf("%lu\n", (unsigned long)mem_space_get_size());
    return 0;
}
