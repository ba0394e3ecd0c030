/* Code that the first release rebuilt has no inline checks and no constructor. Before each access
 * it looks in a map of two levels for a bit that says "go on", and failing that calls one of the
 * two functions below. Here the map never has such a bit. */
#include "runtime/rebuilt/addresses/accesses.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/start.h"
#include "runtime/shadow/shadow.h"

enum { ENTRIES = 1 << 16, BITS_BYTES = (1 << 16) / 8 + sizeof(uint64_t) };

static unsigned char no_bits[BITS_BYTES];
static const unsigned char *leaf[ENTRIES];
static const unsigned char **map[ENTRIES];
EXPORT extern __typeof__(map) __asan_heapguard_map_1 __attribute__((alias("map")));

INLINE void check(enum access_type type, uintptr_t address, size_t size)
{
    if (UNLIKELY(!shadow_active()))
        rebuilt_start();
    accesses_check(type, address, size);
}

CALLBACK(void, __asan_storeN_noabort, uintptr_t address, size_t size)
{
    check(ACCESS_WRITE, address, size);
}

static void check_load(uintptr_t address, size_t size)
{
    check(ACCESS_READ, address, size);
}

/* The loader calls this when it binds such code, so no other process pays for filling the map. It
 * can call nothing, as the loader may not have finished with us. */
__attribute__((used)) static __typeof__(check_load) *bind_load(void)
{
    for (size_t i = 0; i < ENTRIES; i++)
        leaf[i] = no_bits;
    for (size_t i = 0; i < ENTRIES; i++)
        map[i] = leaf;
    return check_load;
}

EXPORT __typeof__(check_load) __asan_loadN_noabort __attribute__((ifunc("bind_load")));
