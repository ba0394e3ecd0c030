/**
 * @file mem_space.h
 * The memory that the arena of mem.h manages.
 *
 * A program may define both functions itself, over a char array of any alignment. mem_init() asks
 * them anew each time.
 */
#ifndef HEAPGUARD_MEM_SPACE_H
#define HEAPGUARD_MEM_SPACE_H

#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* So that the library finds a program's own definitions under -fvisibility=hidden too. */
#pragma GCC visibility push(default)

/** @return The arena's first byte. */
void *mem_space_get_addr(void);

/** @return The arena's size: 128,000 bytes, or the value of the `arena` option. */
size_t mem_space_get_size(void);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#if (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L) ||                                  \
    (defined(__cplusplus) && __cplusplus >= 201103L)
#ifdef DEBUG
#define debug(...) ((void)fprintf(stderr, __VA_ARGS__))
#else
/** Like printf, but to stderr and only if `DEBUG` is defined. From C99 and C++11 on. */
#define debug(...) ((void)(0 && fprintf(stderr, __VA_ARGS__)))
#endif
#endif

#endif
