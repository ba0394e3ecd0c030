/* What only the plugin of an earlier release calls. Its code still has its addresses checked, but
 * not its use of unset values. See arch/preserving.h for what this file may not do. */
#include "protocol/rebuilt.h"
#include "runtime/rebuilt/callback.h"

#define LOAD(name)                                                                                 \
    EXPORT PRESERVES_REGISTERS void name(uintptr_t address, size_t size);                          \
    PRESERVES_REGISTERS void name(uintptr_t address, size_t size)                                  \
    {                                                                                              \
        __heapguard_load(address, size);                                                           \
    }

LOAD(__heapguard_use)
LOAD(__heapguard_follow)

/* Whatever its arguments are, it leaves them in their registers. */
#define IGNORED(name)                                                                              \
    EXPORT PRESERVES_REGISTERS void name(void);                                                    \
    PRESERVES_REGISTERS void name(void)                                                            \
    {                                                                                              \
    }

IGNORED(__heapguard_unset_scalar)
IGNORED(__heapguard_end)
IGNORED(__heapguard_take_result)
IGNORED(__heapguard_send)
IGNORED(__heapguard_receive)
IGNORED(__heapguard_late_use)

/* It gives no ticket for a late use. */
CALLBACK(uintptr_t, __heapguard_peek, void)
{
    return 0;
}
