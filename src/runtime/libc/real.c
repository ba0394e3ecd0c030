#include "runtime/libc/real.h"

#include "base/self.h"

#include <dlfcn.h>
#include <errno.h>

/* mk/library.ld sets these. */
extern HIDDEN struct real reals_start[], reals_end[];

void *real_find(struct real *real)
{
    int saved_errno = errno;
    void *function = dlsym(RTLD_NEXT, real->name);
    /* libc comes before us if only a library of the program's was linked with heapguard. */
    if (function == NULL)
        function = dlsym(RTLD_DEFAULT, real->name);
    real->function = range_holds(self_code(), (uintptr_t)function) ? NULL : function;
    errno = saved_errno;
    return real->function;
}

void real_find_all(void)
{
    for (struct real *real = reals_start; real < reals_end; real++)
        if (real->function == NULL && real_find(real) == NULL)
            (void)dlerror(); /* a function of a newer libc, which no program here can call */
}
