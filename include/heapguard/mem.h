/**
 * @file mem.h
 * Allocation from the fixed teaching arena. malloc itself is left alone.
 *
 * Build with `pkg-config --cflags --libs heapguard-arena`. Every function is thread-safe, and the
 * first call sets the arena up. Misuse and corruption are reported, and end in abort().
 */
#ifndef HEAPGUARD_MEM_H
#define HEAPGUARD_MEM_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Allocates `size` bytes, aligned to 16. A size of 0 gives a real block.
 * @return The block, or NULL if no free block has room.
 */
void *mem_alloc(size_t size);

/** Frees a block and merges it with its free neighbours. NULL is ignored. */
void mem_free(void *pointer);

/**
 * Resizes a block: in place if it can, else into the free block before it, else elsewhere.
 * A `pointer` of NULL allocates. A size of 0 leaves a real block, as with mem_alloc().
 * @return The block, or NULL if nothing has room; the old block is then unchanged.
 */
void *mem_realloc(void *pointer, size_t size);

/** @return The bytes that the caller may use; 0 for NULL, or anything but a live block. */
size_t mem_get_size(void *pointer);

/**
 * Calls `print` for every block in address order, with its start, its full size, and 1 if it is
 * free or else 0. Start and size include the guards, so the blocks tile the arena.
 */
void mem_show(void (*print)(void *start, size_t size, int is_free));

/** Turns on or off a line on stderr for each mem_alloc(), mem_realloc() and mem_free(). */
void mem_set_logging(int enabled);

#ifdef __cplusplus
}
#endif

#endif
