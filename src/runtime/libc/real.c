#include "runtime/libc/real.h"

#include "base/imports.h"
#include "base/self.h"
#include "base/thread.h"
#include "guards/secret.h"

#include <dlfcn.h>
#include <errno.h>
#include <unistd.h>

/* mk/library.ld sets these. */
extern HIDDEN struct real reals_start[], reals_end[];

static atomic_bool search_begun;

/* For a call that comes before our start-up, as from the constructor of a library. */
void *real_find(struct real *real)
{
    int saved_errno = errno;
    bool was_busy = thread_enter();
    void *own = NULL;
    if (!was_busy && environ != NULL) {
        real_find_all();
        own = imports_own_symbol(real->name);
    }
    if (real->function == NULL) {
        void *function = dlsym(RTLD_NEXT, real->name);
        /* libc comes before us if only a library of the program's was linked with heapguard. */
        if (function == NULL)
            function = dlsym(RTLD_DEFAULT, real->name);
        real->function = range_holds(self_code(), (uintptr_t)function) ? NULL : function;
    }
    thread_leave(was_busy);
    errno = saved_errno;
    return own != NULL ? own : real->function;
}

void real_find_all(void)
{
    if (atomic_exchange(&search_begun, true))
        return;
    secret_choose(); /* the loader will allocate */
    imports_restore();
    for (struct real *real = reals_start; real < reals_end; real++)
        real->function = imports_system_function(real->name);
    for (struct real *real = reals_start; real < reals_end; real++) {
        void *own = imports_own_symbol(real->name);
        if (own != NULL)
            imports_step_aside(real->name, own);
    }
    (void)dlerror(); /* some are functions of a newer libc, which no program here can call */
}
