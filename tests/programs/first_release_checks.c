/* What the first release linked into each program that it rebuilt. Never change it. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

extern const unsigned char **__asan_heapguard_map_1[];

static inline int allows(uintptr_t address, size_t size)
{
    const unsigned char **leaf = __asan_heapguard_map_1[(uint16_t)(address >> 32)];
    const unsigned char *bits = leaf != NULL ? leaf[(uint16_t)(address >> 16)] : NULL;
    uint64_t window = UINT64_MAX;
    if (bits != NULL)
        memcpy(&window, bits + (uint16_t)address / 8, sizeof window);
    return (~(window >> address % 8) & (((uint64_t)1 << size) - 1)) == 0;
}

#define CHECK(verb, size)                                                                          \
    __attribute__((weak, visibility("protected"))) void __asan_##verb##size##_noabort(uintptr_t a) \
    {                                                                                              \
        if (!allows(a, size))                                                                      \
            __asan_##verb##N_noabort(a, size);                                                     \
    }

#define EVERY_SIZE(verb)                                                                           \
    void __asan_##verb##N_noabort(uintptr_t address, size_t size);                                 \
    CHECK(verb, 1) CHECK(verb, 2) CHECK(verb, 4) CHECK(verb, 8) CHECK(verb, 16)

EVERY_SIZE(load)
EVERY_SIZE(store)
