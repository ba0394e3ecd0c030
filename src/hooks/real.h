/* Defining functions in libc's name, and reaching the ones that they hide. */
#pragma once

#include "base/compiler.h"

struct real {
    void *_Atomic function;
    const char *name;
};

/* Opens the definition of a function that replaces libc's. Its C name is its own, so that libc's
 * headers and the compiler's built-in knowledge stay out of it. Weak, as a student who links
 * statically may have written a strlen too. */
#define REPLACE(type, name, ...)                                                                   \
    EXPORT __attribute__((weak)) type replace_##name(__VA_ARGS__) __asm__(#name);                  \
    type replace_##name(__VA_ARGS__)

/* libc's own function of that name. */
#define REAL(name)                                                                                 \
    (__extension__({                                                                               \
        static struct real real __attribute__((section("heapguard_reals"))) = {NULL, #name};       \
        void *found = __atomic_load_n((void **)&real.function, __ATOMIC_RELAXED);                  \
        (__typeof__(replace_##name) *)(LIKELY(found != NULL) ? found : real_find(&real));          \
    }))

COLD void *real_find(struct real *real);

/* Finds them all now. Later, dlsym could wait for the loader's lock, or spoil a pending dlerror. */
void real_find_all(void);

/* Takes the brackets off a macro's argument that is a list. */
#define UNPACK(...) __VA_ARGS__
