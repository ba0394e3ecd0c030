#include "hooks/real.h"

#include <dlfcn.h>
#include <errno.h>

extern HIDDEN struct real __start_heapguard_reals[], __stop_heapguard_reals[];

void *real_find(struct real *real)
{
    int saved_errno = errno;
    real->function = dlsym(RTLD_NEXT, real->name);
    errno = saved_errno;
    return real->function;
}

void real_find_all(void)
{
    for (struct real *real = __start_heapguard_reals; real < __stop_heapguard_reals; real++)
        if (real->function == NULL && real_find(real) == NULL)
            (void)dlerror(); /* a function of a newer libc, which no program here can call */
}
