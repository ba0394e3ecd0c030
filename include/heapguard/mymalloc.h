/**
 * @file mymalloc.h
 * A best-fit pool that returns its errors. It is separate from malloc and from mem.h.
 *
 * Build with `pkg-config --cflags --libs heapguard-arena`. Every function is thread-safe.
 * Corruption of the pool is reported, and ends in abort().
 */
#ifndef HEAPGUARD_MYMALLOC_H
#define HEAPGUARD_MYMALLOC_H

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Reserves the pool. The guards of its blocks, 24 bytes or more each, come out of it.
 * @return `nBytes`; or 0 if that is not positive, cannot be had, or there is a pool already.
 */
int initMemory(int nBytes);

/**
 * Allocates from the far end of the smallest free block that has room.
 * @return The block; or NULL, after a line on stderr that says why.
 */
void *mymalloc(int nBytes);

/**
 * Frees a block. A pointer that is foreign or already freed is reported, and the program goes on.
 * @return The size that the block was allocated with; -1 for such a pointer, or for NULL.
 */
int myfree(void *p);

/**
 * Checks the pool one last time and releases it, with any blocks that are still live.
 * @return The size of the pool, or -1 if there is none.
 */
int freeMemory(void);

#ifdef __cplusplus
}
#endif

#endif
