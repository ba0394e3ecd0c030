/* Does to the arena what its argument names. With any other argument, it is correct. */
#include "mem.h"
#include "mem_os.h"
#include "mem_space.h"
#include "mymalloc.h"

#include <stdlib.h>
#include <string.h>

static const char *wanted;
static char *freed_last;

static int asked(const char *name)
{
    return strcmp(wanted, name) == 0;
}

static mem_free_block_t *careless_fit(mem_free_block_t *head, size_t size)
{
    return size < 100 ? (mem_free_block_t *)((char *)head + 1) : head;
}

__attribute__((destructor)) static void clean_up(void)
{
    mem_free(freed_last);
}

int main(int argc, char **argv)
{
    wanted = argv[argc - 1];
    char *first = mem_alloc(10); /* <- alloc */
    char *second = mem_alloc(10);
    freed_last = mem_alloc(1);
    memset(first, 'a', 10);
    if (asked("over-read"))
        putchar(first[10]);
    if (asked("overflow"))
        first[10] = 0;
    if (asked("run-on"))
        memset(first, 'a', second - first);
    if (asked("underflow"))
        first[-1] = 0;
    if (asked("header"))
        memset(first - 16, 0, 8);
    mem_free(second);
    if (asked("interior"))
        mem_free(first + 1);
    if (!asked("leak"))
        mem_free(first);
    if (asked("twice"))
        mem_free(first);
    if (asked("late-read"))
        putchar(first[0]);
    if (asked("late-write"))
        first[0] = 0;
    if (asked("link"))
        memset(first - 8, 0, 8);
    if (asked("careless-fit")) {
        mem_set_fit_handler(careless_fit);
        printf("%p %p\n", mem_alloc(1), mem_alloc(1000));
    }
    if (asked("logging")) {
        mem_set_logging(1);
        mem_free(mem_realloc(mem_alloc(5), 7));
        mem_set_logging(0);
    }
    for (int i = 0; asked("many-leaks") && i < 3; i++) {
        mem_alloc(1);
        mem_alloc(100);
    }
    if (asked("free-header"))
        memset(freed_last + 16, 0, 8);
    if (asked("hold-the-only-pointer"))
        *(void **)mem_alloc(sizeof(void *)) = malloc(1);
    if (asked("pool-overflow") && initMemory(100))
        ((char *)mymalloc(10))[10] = 0;
    puts("done");
    return 0;
}
