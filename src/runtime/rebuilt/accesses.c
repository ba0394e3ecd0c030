/* What code from `heapguard cc` calls before each load and store. The names are the compilers'. */
#include "runtime/heap/access.h"
#include "runtime/heap/shadow.h"

#define CALLBACK(name, ...)                                                                        \
    EXPORT void name(__VA_ARGS__);                                                                 \
    void name(__VA_ARGS__)

/* Those for fixed sizes are in src/runtime/rebuilt, and come here when in doubt. */
#define ANY_SIZE(verb)                                                                             \
    CALLBACK(__asan_##verb##N_noabort, uintptr_t address, size_t size)                             \
    {                                                                                              \
        if (size > SHADOW_WIDEST_ACCESS || !shadow_allows(span_map, address, size))                \
            access_check_##verb(address, size);                                                    \
    }

ANY_SIZE(load)
ANY_SIZE(store)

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

/* clang tells the source that AddressSanitizer is on, so a pool allocator may call these. */
CALLBACK(__asan_poison_memory_region, const void *start, size_t size)
{
    (void)start, (void)size;
}

CALLBACK(__asan_unpoison_memory_region, const void *start, size_t size)
{
    (void)start, (void)size;
}
