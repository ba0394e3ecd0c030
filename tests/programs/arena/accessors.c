/* A client of myalloc.h in strict ANSI C. */
#include "myalloc.h"

#include <assert.h>
#include <string.h>

int main(void)
{
    char copy[8] = "intact";
    char *block = (char *)realloc(malloc(1), 6);
    char *volatile stale = block;
    assert(myalloc_write(block, "he\033lo", 6) == 0);
    assert(myalloc_write(block + 1, "world", 6) == -1);
    assert(myalloc_read(copy, block, 7) == -1 && strcmp(copy, "intact") == 0);
    assert(myalloc_read(copy, block + 3, 3) == 0 && strcmp(copy, "lo") == 0);
    assert(myalloc_read(copy, copy + 4, 1) == -1);
    myalloc_print_heap();
    free(block);
    assert(myalloc_read(copy, stale, 1) == -1);
    return 0;
}
