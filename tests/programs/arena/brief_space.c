/* Correct: the arena lies in memory that is gone by the time the program exits. */
#include "mem.h"
#include "mem_space.h"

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

int main(void)
{
    memory = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    int served = mem_alloc(10) != NULL;
    return munmap(memory, 4096) != 0 || !served;
}
