/* The student's functions, under the names that the judge gives them. All else in the student's
 * code is made local, so that a malloc or a main of theirs displaces nobody's. Each may be NULL. */
#pragma once

#include <stddef.h>

typedef void *student_fit(void *head, size_t size);
typedef void tile_visitor(void *start, size_t size, int is_free);

/* Some editions of the course pass mem_init the arena. The others ignore it. */
#define STUDENT_FUNCTIONS(X)                                                                       \
    X(void, mem_init, void *arena, size_t bytes)                                                   \
    X(void *, mem_alloc, size_t size)                                                              \
    X(void, mem_free, void *block)                                                                 \
    X(void *, mem_realloc, void *block, size_t size)                                               \
    X(size_t, mem_get_size, void *block)                                                           \
    X(void, mem_show, tile_visitor *visit)                                                         \
    X(void, mem_set_fit_handler, student_fit *fit)                                                 \
    X(void *, mem_first_fit, void *head, size_t size)                                              \
    X(void *, mem_best_fit, void *head, size_t size)                                               \
    X(void *, mem_worst_fit, void *head, size_t size)                                              \
    X(void *, mem_space_get_addr, void)                                                            \
    X(size_t, mem_space_get_size, void)                                                            \
    X(void *, malloc, size_t size)                                                                 \
    X(void, free, void *block)                                                                     \
    X(void *, calloc, size_t count, size_t size)                                                   \
    X(void *, realloc, void *block, size_t size)                                                   \
    X(int, initMemory, int bytes)                                                                  \
    X(void *, mymalloc, int size)                                                                  \
    X(int, myfree, void *block)                                                                    \
    X(int, freeMemory, void)                                                                       \
    X(int, mm_init, void)                                                                          \
    X(void *, mm_malloc, size_t size)                                                              \
    X(void, mm_free, void *block)                                                                  \
    X(void *, mm_calloc, size_t count, size_t size)                                                \
    X(void *, mm_realloc, void *block, size_t size)                                                \
    X(void *, mem_heap_lo, void)                                                                   \
    X(void *, mem_heap_hi, void)                                                                   \
    X(void, mem_reset_brk, void)

#define STUDENT_PREFIX "student_"

#define DECLARE_STUDENT_FUNCTION(type, name, ...)                                                  \
    __attribute__((weak)) type student_##name(__VA_ARGS__);
STUDENT_FUNCTIONS(DECLARE_STUDENT_FUNCTION)
