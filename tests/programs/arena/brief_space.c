/* Correct: the arena lies in memory that is gone by the time the program exits. */
#include "mem.h"
#include "mem_os.h"
#include "mem_space.h"

#include <string.h>
#include <sys/mman.h>

static void *memory;

void *mem_space_get_addr(void)
{
    return memory;
}

size_t mem_space_get_size(void)
{
    return 4096;
}

static int serve_from(void *space)
{
    memory = space;
    mem_init();
    return mem_alloc(10) != NULL;
}

static int serve_from_the_stack(void)
{
    char space[4096];
    return serve_from(space);
}

static void use_the_stack_again(void)
{
    char bytes[8192];
    memset(bytes, 0, sizeof bytes);
    fputs(bytes, stdout);
}

int main(void)
{
    int served = serve_from_the_stack();
    use_the_stack_again();
    served &=
        serve_from(mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    return munmap(memory, 4096) != 0 || !served;
}
