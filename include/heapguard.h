/**
 * @file heapguard.h
 * Questions that a program can ask of the guarded heap. heapguard needs none of them to work.
 *
 * Link with `pkg-config --libs heapguard`, or build with `heapguard cc`. Every function is
 * thread-safe; none may be called from a signal handler.
 */
#ifndef HEAPGUARD_H
#define HEAPGUARD_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One block of the heap. */
struct heapguard_block {
    void *address;    /**< What malloc returned. */
    size_t size;      /**< The bytes that were asked for. */
    unsigned long id; /**< The block's number in reports. */
    int freed;        /**< 1 if it has been freed and not yet reused. */
};

/** Totals for the process. The peak may be out by 64 KiB for each further thread. */
struct heapguard_stats {
    size_t allocations;  /**< Blocks handed out; a realloc counts as one. */
    size_t frees;        /**< Blocks given back; a realloc counts as one. */
    size_t live_blocks;  /**< Blocks in use now. */
    size_t live_bytes;   /**< Their sizes, added up. */
    size_t peak_bytes;   /**< The most that live_bytes has been. */
    size_t guard_bytes;  /**< What the live blocks' headers, canaries and padding take. */
    size_t fenced_total; /**< Blocks that were given guard pages. */
};

/**
 * Checks every block and list now. Damage is reported, and stops the program as usual.
 * @return How many damaged places were found: 0, unless `keep-going` is on.
 */
size_t heapguard_check_heap(void);

/** @return 1 if all `size` bytes from `address` lie in one live block, else 0. Never reports. */
int heapguard_is_live(const void *address, size_t size);

/** Describes the block, live or freed, that holds `address`. @return 1, or 0 if there is none. */
int heapguard_describe(const void *address, struct heapguard_block *block);

/**
 * Calls `visit` for each block that was live at the start, oldest first, libc's own included.
 * `visit` may allocate and free.
 */
void heapguard_visit_blocks(void (*visit)(const struct heapguard_block *block, void *argument),
                            void *argument);

/** Prints the live blocks to where reports go. */
void heapguard_print_heap(void);

/** Reads the totals. They stay 0 under the `arena` option; `heapguard fits` measures arenas. */
void heapguard_get_stats(struct heapguard_stats *stats);

/**
 * Reports the blocks that nothing points to any more. Each is reported once, and makes the exit
 * status that of a leak. Other threads pause meanwhile, and a sleep of theirs may end early.
 * @return How many blocks were newly found lost.
 */
size_t heapguard_check_leaks(void);

/** Excuses the block that holds `address`, and all that it points to, from leak checks.
 * Not for blocks of an arena. */
void heapguard_ignore_leak(const void *address);

#ifdef __cplusplus
}
#endif

#endif
