/* What code that was rebuilt without the plugin calls about its loads and stores: once its own look
 * at a mark has raised a doubt or, in a very large function, in place of that look. */
#include "runtime/rebuilt/addresses/accesses.h"

#include "runtime/access/access.h"
#include "runtime/access/exactness.h"
#include "runtime/rebuilt/addresses/slow.h"
#include "runtime/rebuilt/callback.h"

#include <string.h>

/* Such code cannot tell a use from a copy, so its loads of unset bytes are no fault. It may leave
 * out the check of a store that follows a load, so they count as set afterwards. */
void accesses_check(enum access_type type, uintptr_t address, size_t size)
{
    if (size - 1 < access_plain_room(address))
        return;
    exactness_lose();
    slow_access(address, size, type, 0);
    access_note_write(address, size);
}

bool accesses_may_be_clangs;

/* For an odd size or alignment, clang looks at the first byte and at the last, and passes whichever
 * raised the doubt. If bytes that end here are allowed, a bad last byte is still to come. */
static void check_either_end(enum access_type type, uintptr_t address, size_t size)
{
    if (!accesses_may_be_clangs || access_reach(address, size) == size ||
        access_reach(address - size + 1, size) < size)
        accesses_check(type, address, size);
}

#define CHECK(name, type, size)                                                                    \
    CALLBACK(void, name, uintptr_t address)                                                        \
    {                                                                                              \
        accesses_check(type, address, size);                                                       \
    }

#define OF_SIZE(verb, type, size)                                                                  \
    CHECK(__asan_report_##verb##size##_noabort, type, size)                                        \
    CHECK(__asan_##verb##size##_noabort, type, size)

#define EVERY_SIZE(verb, type)                                                                     \
    OF_SIZE(verb, type, 1)                                                                         \
    OF_SIZE(verb, type, 2)                                                                         \
    OF_SIZE(verb, type, 4)                                                                         \
    OF_SIZE(verb, type, 8)                                                                         \
    OF_SIZE(verb, type, 16)                                                                        \
    CALLBACK(void, __asan_report_##verb##_n_noabort, uintptr_t address, size_t size)               \
    {                                                                                              \
        check_either_end(type, address, size);                                                     \
    }

EVERY_SIZE(load, ACCESS_READ)
EVERY_SIZE(store, ACCESS_WRITE)

/* The first of these bytes that may not be touched, or NULL. */
CALLBACK(void *, __asan_region_is_poisoned, void *start, size_t size)
{
    size_t reach = access_reach((uintptr_t)start, size);
    return reach < size ? (char *)start + reach : NULL;
}

/* clang's copies of structs. The wrappers check them. */
CALLBACK(void *, __asan_memcpy, void *to, const void *from, size_t size)
{
    return memcpy(to, from, size);
}

CALLBACK(void *, __asan_memmove, void *to, const void *from, size_t size)
{
    return memmove(to, from, size);
}

CALLBACK(void *, __asan_memset, void *to, int byte, size_t size)
{
    return memset(to, byte, size);
}

/* The count that new[] keeps before its elements. It stays unguarded. */
CALLBACK(void, __asan_poison_cxx_array_cookie, const size_t *count)
{
    (void)count;
}

CALLBACK(size_t, __asan_load_cxx_array_cookie, const size_t *count)
{
    accesses_check(ACCESS_READ, (uintptr_t)count, sizeof *count);
    return *count;
}
