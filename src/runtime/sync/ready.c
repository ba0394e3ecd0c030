#include "runtime/sync/ready.h"

#include "runtime/libc/unset.h"

/* Every way to initialise one sets its first word. */
void ready_check_closely(const char *call, const void *object, size_t size)
{
    if (check_read(call, object, size))
        check_value(call, object, sizeof(uint64_t));
}
