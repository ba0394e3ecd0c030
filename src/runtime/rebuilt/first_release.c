/* For programs that heapguard 0.1.0 rebuilt. */
#include "runtime/access/access.h"
#include "runtime/rebuilt/accesses.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/start.h"

CALLBACK(void, __asan_loadN_noabort, uintptr_t address, size_t size)
{
    if (!shadow_active())
        rebuilt_start();
    if (size <= SHADOW_WORD && access_reach(address, size) == size &&
        access_first_unset(address, size) == 0)
        access_report_unset(address, size, NULL);
    accesses_check(ACCESS_READ, address, size);
}

CALLBACK(void, __asan_storeN_noabort, uintptr_t address, size_t size)
{
    if (!shadow_active())
        rebuilt_start();
    accesses_check(ACCESS_WRITE, address, size);
}
