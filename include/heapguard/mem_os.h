/**
 * @file mem_os.h
 * Setting up the arena of mem.h, and choosing or writing its fit policy.
 */
#ifndef HEAPGUARD_MEM_OS_H
#define HEAPGUARD_MEM_OS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A free block. It is valid until the next call that allocates or frees. */
typedef struct mem_free_block_s mem_free_block_t;

/**
 * A fit policy. It is given the head of the free list, NULL if that is empty, and the size that
 * was asked for. It returns a block with room for that size, or NULL. It must not allocate from
 * the arena or free into it; no other thread does while it runs.
 */
typedef mem_free_block_t *(mem_fit_function_t)(mem_free_block_t *head, size_t size);

/**
 * Makes the arena one free block, with first fit (or the policy of the `fit` option).
 * Legal at any time: blocks that were live are forgotten.
 */
void mem_init(void);

/** Uses `handler` until the next mem_init(). NULL goes back to the policy that mem_init() set. */
void mem_set_fit_handler(mem_fit_function_t *handler);

/** @return The next free block by address, or NULL. The link is verified first. */
mem_free_block_t *mem_free_block_next(mem_free_block_t *block);

/** @return The largest request that `block` can serve: its full size less the guards. */
size_t mem_free_block_size(mem_free_block_t *block);

/** @return The first block from `head` on that has room for `size`, or NULL. */
mem_free_block_t *mem_first_fit(mem_free_block_t *head, size_t size);

/** @return The smallest block from `head` on that has room, the first of equals; or NULL. */
mem_free_block_t *mem_best_fit(mem_free_block_t *head, size_t size);

/** @return The largest block from `head` on, the first of equals; or NULL if it has no room. */
mem_free_block_t *mem_worst_fit(mem_free_block_t *head, size_t size);

#ifdef __cplusplus
}
#endif

#endif
