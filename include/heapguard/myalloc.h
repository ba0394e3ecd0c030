/**
 * @file myalloc.h
 * The process heap under the name `myalloc`, with a picture of it and checked accessors.
 *
 * Link with `-lmyalloc`. malloc, free and realloc are the standard ones, which that library
 * replaces; this header declares them through `<stdlib.h>`. Every function is thread-safe.
 */
#ifndef HEAPGUARD_MYALLOC_H
#define HEAPGUARD_MYALLOC_H

#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Draws the live blocks on stdout, oldest first: number, address, size and first bytes. */
void myalloc_print_heap(void);

/**
 * Copies `size` bytes out of the heap, if they all lie in one live block.
 * @return 0; or -1, with nothing copied and a line on stderr that says why.
 */
int myalloc_read(void *to, const void *from_heap, size_t size);

/**
 * Copies `size` bytes into the heap, if they all lie in one live block.
 * @return 0; or -1, with nothing copied and a line on stderr that says why.
 */
int myalloc_write(void *to_heap, const void *from, size_t size);

#ifdef __cplusplus
}
#endif

#endif
