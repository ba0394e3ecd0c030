/* A client of mymalloc.h in strict ANSI C. With an argument, it also asks for what it cannot have,
 * and frees what it should not. */
#include "mymalloc.h"

#include <assert.h>
#include <string.h>

int main(int argc, char **argv)
{
    void *large, *small;
    assert(freeMemory() == -1 && (argc == 1 || mymalloc(1) == NULL));
    assert(initMemory(0) == 0 && initMemory(-1) == 0);
    assert(initMemory(4096) == 4096 && initMemory(4096) == 0);
    assert((large = mymalloc(500)) != NULL && mymalloc(0) != NULL);
    assert((small = mymalloc(100)) != NULL && mymalloc(1) != NULL);
    assert((char *)small + 100 < (char *)large);
    memset(large, 1, 500);
    assert(myfree(large) == 500 && myfree(small) == 100 && myfree(NULL) == -1);
    if (argc > 1) {
        assert(myfree(small) == -1);
        assert(myfree(argv) == -1);
        assert(mymalloc(-1) == NULL && mymalloc(4096) == NULL);
    }
    assert(mymalloc(90) == small);
    assert(freeMemory() == 4096 && freeMemory() == -1);
    if (argc > 1)
        assert(myfree(small) == -1);
    return 0;
}
