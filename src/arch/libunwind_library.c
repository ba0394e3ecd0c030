#include "arch/libunwind_library.h"

#include "arch/arch.h"

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

struct lock arch_unwind_lock;

static THREAD_LOCAL bool inside;
static THREAD_LOCAL int saved_errno;

/* On first use libunwind opens a pipe for ever, which would take the program's descriptors 3 and
 * 4. With no descriptors allowed for that moment, it goes without. */
static bool call_without_descriptors(bool (*function)(void))
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return function();
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, limit.rlim_max});
    bool done = function();
    setrlimit(RLIMIT_NOFILE, &limit);
    return done;
}

/* Loaded privately rather than linked: libunwind exports _Unwind_* and backtrace, and those
 * must not displace libgcc's, which C++ exceptions and pthread_exit rely on. */
bool libunwind_load(const char *file, const struct libunwind_function *functions, size_t count,
                    bool (*first_use)(void))
{
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    bool whole = library != NULL;
    for (size_t i = 0; whole && i < count; i++) {
        void *function = dlsym(library, functions[i].symbol);
        memcpy(functions[i].pointer, &function, sizeof function);
        whole = function != NULL;
    }
    if (!whole)
        (void)dlerror(); /* so that the program does not read our error as its own */
    return whole && call_without_descriptors(first_use);
}

/* libunwind saves and restores the signal mask through glibc, which drops its own two signals from
 * it. The thread that glibc starts for timers has one blocked, and would die of it. */
static bool blocks_libcs_signals(void)
{
    uint64_t mask = 0;
    syscall(SYS_rt_sigprocmask, SIG_BLOCK, NULL, &mask, sizeof mask);
    return (mask >> (__SIGRTMIN - 1) & 1) != 0;
}

bool libunwind_enter(void)
{
    if (inside || blocks_libcs_signals())
        return false;
    inside = true;
    saved_errno = errno;
    lock_acquire(&arch_unwind_lock);
    return true;
}

void libunwind_leave(void)
{
    lock_release(&arch_unwind_lock);
    errno = saved_errno;
    inside = false;
}
