/* Preloaded, it makes the kernel seem to accept MADV_GUARD_INSTALL and do nothing, as qemu does. */
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

int madvise(void *start, size_t bytes, int advice)
{
    return advice == 102 || advice == 103 ? 0 : syscall(SYS_madvise, start, bytes, advice);
}
