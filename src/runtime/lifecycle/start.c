#include "runtime/lifecycle/start.h"

#include "base/emulation.h"
#include "base/imports.h"
#include "base/options.h"
#include "base/self.h"
#include "base/thread.h"
#include "guards/poison.h"
#include "guards/secret.h"
#include "runtime/endings/death.h"
#include "runtime/endings/exit.h"
#include "runtime/endings/timeout.h"
#include "runtime/heap/fenced.h"
#include "runtime/joint/joint.h"
#include "runtime/leaks/descriptors.h"
#include "runtime/libc/real.h"
#include "runtime/lifecycle/fork.h"
#include "runtime/lifecycle/sanitizers.h"
#include "runtime/lifecycle/threads.h"
#include "runtime/rebuilt/start.h"
#include "runtime/report/process.h"
#include "runtime/report/report.h"
#include "runtime/signals/signals.h"
#include "runtime/stats/observers.h"
#include "runtime/trace/modules.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdlib.h>
#include <unistd.h>

#define START_UP_STACK (16 * KIB)

atomic_bool runtime_started;
struct range loader_code;

/* It comes first if only a library of the program's was linked with us, or dlopen brought us. A
 * program that has a malloc of its own means it so. */
static bool does_libc_serve_malloc(void)
{
    struct module libc;
    Dl_info where;
    const ElfW(Sym) *symbol = NULL;
    void *found = dlsym(RTLD_DEFAULT, "malloc");
    if (!module_find((uintptr_t)dlsym(RTLD_DEFAULT, "gnu_get_libc_version"), STACK_NONE, &libc) ||
        range_holds(self_code(), (uintptr_t)found))
        return false;
    if (range_holds(libc.range, (uintptr_t)found))
        return true;
    /* A program that is not position-independent may have a stub for it, as Python does. */
    if (dladdr1(found, &where, (void **)&symbol, RTLD_DL_SYMENT) == 0 ||
        (symbol != NULL && symbol->st_shndx != SHN_UNDEF))
        return false;
    void *block = ((__typeof__(malloc) *)found)(1);
    bool is_ours = span_at((uintptr_t)block) != NULL;
    ((__typeof__(free) *)dlsym(RTLD_DEFAULT, "free"))(block);
    return !is_ours;
}

static void warn_if_libc_serves_malloc(void)
{
    if (!does_libc_serve_malloc())
        return;
    char buffer[KIB / 4];
    struct text warning = TEXT_OVER(buffer);
    text_add(&warning,
             "heapguard: warning: no block will be checked, as libc's malloc comes first. "
             "Link the program itself with heapguard, or start it with heapguard run\n");
    report_print(&warning);
}

void runtime_start(uintptr_t pc)
{
    static atomic_bool begun;
    secret_choose();
    loader_code = module_loader();
    /* Until libc has run its own constructor, and from inside the loader, dlopen is not safe. */
    if (environ == NULL || range_holds(loader_code, pc) || atomic_exchange(&begun, true))
        return;

    int saved_errno = errno;
    sanitizers_give_way();
    imports_restore();
    process_start();
    options_load();
    if (options.frames == FRAMES_DEFAULT && imports_name_ends_in("libstdc++.so.6"))
        options.frames = FRAMES_DEFAULT_CXX;
    fenced_start();
    real_find_all();
    if (imports_has_rebuilt_code())
        rebuilt_start();
    /* Memcheck has the blocks, and would list the unwinder's among them. So that waits for a
     * report. */
    if (is_under_memcheck())
        options.leaks = LEAKS_OFF;
    else
        arch_start();
    lab_start();
    report_start(allocator->find);
    warn_if_libc_serves_malloc();
    fork_start();
    threads_start();
    signals_start();
    observers_start();
    descriptors_start();
    death_start();
    exit_start();
    timeout_start();
    runtime_started = true;
    errno = saved_errno;
}

void runtime_start_if_idle(void)
{
    bool was_busy = thread_enter();
    if (!was_busy)
        runtime_start(0);
    thread_leave(was_busy);
}

/* Start-up goes deep, and main's frames come to lie there. */
static NOINLINE void wipe_stack(void)
{
    volatile uint64_t words[START_UP_STACK / sizeof(uint64_t)];
    for (size_t i = 0; i < COUNT_OF(words); i++)
        words[i] = poison_word(POISON_FRESH, 0);
}

/* The earliest priority open to programs, for when the library is linked statically. */
__attribute__((constructor(101))) static void start_before_main(void)
{
    runtime_start_if_idle();
    if (range_holds(this_thread.stack, (uintptr_t)__builtin_frame_address(0) - 2 * START_UP_STACK))
        wipe_stack();
}

/* Handlers that were registered first run last before a fork, and first after it. Ours must, since
 * anyone else's may allocate; so a library that gets here before our constructor starts us. */
REPLACE(int, __register_atfork, void (*prepare)(void), void (*parent)(void), void (*child)(void),
        void *module)
{
    runtime_start_if_idle();
    return REAL(__register_atfork)(prepare, parent, child, module);
}
