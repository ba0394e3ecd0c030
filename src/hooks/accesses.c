/* What code from `heapguard cc` calls before each load and store. The names are the compilers'. */
#include "heap/access.h"
#include "heap/shadow.h"

#define CALLBACK(name, ...)                                                                        \
    EXPORT void name(__VA_ARGS__);                                                                 \
    void name(__VA_ARGS__)

/* A program has quicker ones of its own, from src/rebuilt, unless another compiler linked it. */
#define FIXED_SIZE(verb, size)                                                                     \
    CALLBACK(__asan_##verb##size##_noabort, uintptr_t address)                                     \
    {                                                                                              \
        if (UNLIKELY(!shadow_allows(span_map, address, size)))                                     \
            access_check_##verb(address, size);                                                    \
    }

#define EVERY_SIZE(verb)                                                                           \
    FIXED_SIZE(verb, 1)                                                                            \
    FIXED_SIZE(verb, 2)                                                                            \
    FIXED_SIZE(verb, 4)                                                                            \
    FIXED_SIZE(verb, 8)                                                                            \
    FIXED_SIZE(verb, 16)                                                                           \
    CALLBACK(__asan_##verb##N_noabort, uintptr_t address, size_t size)                             \
    {                                                                                              \
        if (size > SHADOW_WIDEST_ACCESS || !shadow_allows(span_map, address, size))                \
            access_check_##verb(address, size);                                                    \
    }

EVERY_SIZE(load)
EVERY_SIZE(store)

/* These matter only to checks of the stack and of globals. */
CALLBACK(__asan_handle_no_return, void)
{
}

CALLBACK(__asan_before_dynamic_init, const char *module)
{
    (void)module;
}

CALLBACK(__asan_after_dynamic_init, void)
{
}
