#include "runtime/endings/coverage.h"

#include "base/pages.h"
#include "base/self.h"
#include "base/symbol_table.h"
#include "base/thread.h"
#include "runtime/leaks/proc.h"
#include "runtime/trace/modules.h"

#include <link.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_MODULES = 1024 };

/* gcc's, clang's, and that of clang's own format. Each module has a copy, and does not export it.
 */
static const char *const savers[] = {"__gcov_exit", "llvm_writeout_files",
                                     "__llvm_profile_write_file"};

static void save_module(const struct module *module)
{
    int descriptor = proc_open(module->path);
    off_t bytes = lseek(descriptor, 0, SEEK_END);
    void *file = mmap(NULL, (size_t)bytes, PROT_READ, MAP_PRIVATE, descriptor, 0);
    proc_close(descriptor);
    if (file == MAP_FAILED)
        return;
    for (size_t i = 0; i < COUNT_OF(savers); i++) {
        struct symbol_code code = symbol_table_find(file, (size_t)bytes, savers[i]);
        uintptr_t function = module->bias + code.address;
        /* The file may have been rebuilt since. */
        if (code.size != 0 && range_holds(module->range, function) && pages_readable(function) &&
            pages_readable(function + code.size - 1) &&
            memcmp((void *)function, code.bytes, code.size) == 0)
            ((void (*)(void))function)();
    }
    munmap(file, (size_t)bytes);
}

void coverage_save(void)
{
    static atomic_bool saved;
    if (atomic_exchange(&saved, true))
        return;
    bool was_busy = thread_enter();
    /* Not dl_iterate_phdr, whose lock any thread may hold. */
    struct link_map entry = {.l_next = _r_debug.r_map};
    for (size_t i = 0; i < MOST_MODULES && entry.l_next != NULL &&
                       pages_copy_safely(&entry, (uintptr_t)entry.l_next, sizeof entry);
         i++) {
        struct module module;
        if (module_find((uintptr_t)entry.l_ld, STACK_NONE, &module) &&
            !module_is_system(module.path) &&
            (i == 0 || !range_holds(module.range, self_code().start)))
            save_module(&module);
    }
    thread_leave(was_busy);
}
