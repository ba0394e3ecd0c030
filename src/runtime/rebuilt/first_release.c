/* For programs that heapguard 0.1.0 rebuilt. */
#include "runtime/access/access.h"
#include "runtime/rebuilt/accesses.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/start.h"

CALLBACK(void, __asan_loadN_noabort, uintptr_t address, size_t size)
{
    if (!shadow_active())
        rebuilt_start();
    if (size <= 8 - address % 8 && access_reach(address, size) == size &&
        (mark_doubts(*shadow_of(address)) >> address % 8 & 1))
        unset_judge_use((struct range){address, address + size}, false,
                        (uintptr_t)__builtin_return_address(0));
    accesses_check(ACCESS_READ, address, size);
}

CALLBACK(void, __asan_storeN_noabort, uintptr_t address, size_t size)
{
    if (!shadow_active())
        rebuilt_start();
    accesses_check(ACCESS_WRITE, address, size);
}
