/* Defining functions in libc's name, and reaching the ones that they hide. */
#pragma once

#include "arch/dead_stack.h"
#include "base/compiler.h"

#include <stdatomic.h>

struct real {
    void *_Atomic function;
    const char *name;
};

/* Opens the definition of a function in libc's name. Its C name is its own, so that libc's headers
 * and the compiler's built-in knowledge stay out of it. Weak, as a student who links statically may
 * have written a strlen too. */
#define PROVIDE(type, name, ...)                                                                   \
    EXPORT WIPES_STACK __attribute__((weak)) type replace_##name(__VA_ARGS__) __asm__(#name);      \
    type replace_##name(__VA_ARGS__)

/* The same, for one that calls libc's, or whose name a program may use for something else. */
#define REPLACE(type, name, ...)                                                                   \
    static struct real real_##name                                                                 \
        __attribute__((section("heapguard_reals"), used)) = {NULL, #name};                         \
    PROVIDE(type, name, __VA_ARGS__)

/* Another name of the same function in glibc. */
#define ALSO_NAMED(name, other)                                                                    \
    EXPORT __typeof__(replace_##name) replace_##other __asm__(#other)                              \
        __attribute__((weak, alias(#name)));

/* libc's own function of that name, once REPLACE has declared it. */
#define REAL(name) ((__typeof__(replace_##name) *)real_function(&real_##name))

/* The same, but NULL if it has yet to be found. It makes no call, so a quick path needs no frame.
 */
#define REAL_IF_FOUND(name) ((__typeof__(replace_##name) *)real_if_found(&real_##name))

COLD void *real_find(struct real *real);

INLINE void *real_if_found(struct real *real)
{
    return atomic_load_explicit(&real->function, memory_order_relaxed);
}

INLINE void *real_function(struct real *real)
{
    void *found = real_if_found(real);
    return LIKELY(found != NULL) ? found : real_find(real);
}

/* Finds them all now: later, dlsym could wait for the loader's lock, or spoil a pending dlerror.
 * Where a library of the program's has a function of its own by one of our names, the program
 * then calls that one directly. Set this_thread.busy. */
void real_find_all(void);

/* Takes the brackets off a macro's argument that is a list. */
#define UNPACK(...) __VA_ARGS__

/* The value of `expression`, in which `arguments` is the va_list of those after `last`. */
#define WITH_ARGUMENTS(last, expression)                                                           \
    __extension__({                                                                                \
        va_list arguments;                                                                         \
        va_start(arguments, last);                                                                 \
        __auto_type value = expression;                                                            \
        va_end(arguments);                                                                         \
        value;                                                                                     \
    })
