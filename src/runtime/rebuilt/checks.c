/* `heapguard cc` links this into each program: there is a call before every load and store, and one
 * that stays inside the program takes a third less time. The library holds it too, for code that
 * another compiler links.
 *
 * Programs therefore carry the layout of the map. A library with another layout has to go on
 * exporting this name, if only for a map that has no bit set. */
#include "runtime/heap/shadow.h"

extern __attribute__((visibility("default"))) struct map_leaf *_Atomic __asan_heapguard_map_1[];

#define CHECK(verb, size)                                                                          \
    void __asan_##verb##size##_noabort(uintptr_t address);                                         \
    __attribute__((weak, visibility("protected"),                                                  \
                   aligned(64))) void __asan_##verb##size##_noabort(uintptr_t address)             \
    {                                                                                              \
        if (UNLIKELY(!shadow_allows(__asan_heapguard_map_1, address, size)))                       \
            __asan_##verb##N_noabort(address, size);                                               \
    }

#define EVERY_SIZE(verb)                                                                           \
    EXPORT void __asan_##verb##N_noabort(uintptr_t address, size_t size);                          \
    CHECK(verb, 1)                                                                                 \
    CHECK(verb, 2)                                                                                 \
    CHECK(verb, 4)                                                                                 \
    CHECK(verb, 8)                                                                                 \
    CHECK(verb, 16)

EVERY_SIZE(load)
EVERY_SIZE(store)
