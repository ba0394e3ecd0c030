/* The GNU C extensions that the project uses, and a few arithmetic helpers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EXPORT __attribute__((visibility("default")))
/* On a declaration of shared data: reach it directly, not through the global offset table. */
#define HIDDEN __attribute__((visibility("hidden")))
#define INLINE static inline __attribute__((always_inline, unused))
#define NOINLINE __attribute__((noinline))
#define COLD __attribute__((cold, noinline))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
/* The other TLS models call malloc on first use. */
#define THREAD_LOCAL __thread __attribute__((tls_model("initial-exec")))

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
/* Makes the compiler forget where a value came from. It then keeps that one value in a register,
 * and neither works it out afresh at each use nor saves up what it derived from it before. */
#define PIN(variable) __asm__("" : "+r"(variable))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { CACHE_LINE = 64 };

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define GIB ((size_t)1 << 30)

INLINE size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

INLINE size_t max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* `alignment` is a power of two. */
INLINE uintptr_t align_down(uintptr_t value, size_t alignment)
{
    return value & ~(alignment - 1);
}

INLINE uintptr_t align_up(uintptr_t value, size_t alignment)
{
    return align_down(value + alignment - 1, alignment);
}

/* Rounds down; `value` is not 0. */
INLINE unsigned log2_of(size_t value)
{
    return 63U - (unsigned)__builtin_clzll(value);
}

/* `bits` is from 1 to 63. */
INLINE uint64_t rotate_left(uint64_t word, unsigned bits)
{
    return word << bits | word >> (64 - bits);
}

/* Scrambles two words into one. */
INLINE uint64_t mix(uint64_t a, uint64_t b)
{
    __uint128_t product = (__uint128_t)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* Words at any alignment, in memory of any type. */
typedef uint64_t loose_word __attribute__((aligned(1), may_alias));

INLINE uint64_t load_word(uintptr_t address)
{
    return *(const loose_word *)address;
}

INLINE void store_word(uintptr_t address, uint64_t word)
{
    *(loose_word *)address = word;
}

/* The addresses from `start` up to, and not including, `end`. */
struct range {
    uintptr_t start, end;
};

INLINE size_t range_length(struct range range)
{
    return range.end - range.start;
}

INLINE bool range_holds(struct range range, uintptr_t address)
{
    return address - range.start < range_length(range);
}
