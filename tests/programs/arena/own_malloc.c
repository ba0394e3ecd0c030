/* Correct: builds malloc on the arena, as the last exercise of a course does. */
#include "mem.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *malloc(size_t size)
{
    return mem_alloc(size);
}

void *calloc(size_t count, size_t size)
{
    void *block = mem_alloc(count * size);
    return block != NULL ? memset(block, 0, count * size) : NULL;
}

void *realloc(void *block, size_t size)
{
    return mem_realloc(block, size);
}

void free(void *block)
{
    mem_free(block);
}

static void *copy(void *text)
{
    return strdup(text);
}

/* With an argument, it writes a byte too many. */
int main(int argc, char **argv)
{
    (void)argv;
    pthread_t thread;
    void *result = NULL;
    if (pthread_create(&thread, NULL, copy, "text") != 0 || pthread_join(thread, &result) != 0)
        return 1;
    printf("%s %zu\n", (char *)result, mem_get_size(result));
    ((char *)result)[argc > 1 ? 5 : 4] = '\0';
    free(result);
    return 0;
}
