#include "runtime/races/unseen.h"

#include "base/imports.h"
#include "base/options.h"
#include "base/self.h"
#include "protocol/races.h"
#include "protocol/stamp.h"
#include "runtime/shadow/shadow.h"
#include "runtime/threads/clocks.h"
#include "runtime/trace/modules.h"

#include <link.h>
#include <string.h>

static bool has_name(const char *path, const char *const *names, size_t count)
{
    const char *slash = strrchr(path, '/');
    for (size_t i = 0; i < count; i++)
        if (strncmp(slash != NULL ? slash + 1 : path, names[i], strlen(names[i])) == 0)
            return true;
    return false;
}

/* All that these do for the program's threads is wrapped, or is told by the plugin. The last are
 * there for heapguard's sake. */
static bool is_understood(const char *path)
{
    static const char *const names[] = {
        "libc.so",   "ld-linux",   "libpthread.", "librt.",    "libnss_",  "libstdc++.",
        "libgcc_s.", "libatomic.", "libubsan.",   "libunwind", "liblzma.",
    };
    return has_name(path, names, COUNT_OF(names));
}

/* A library that never waits for a thread, or starts one, orders none. */
static bool knows_of_threads(const void *address)
{
    static const char *const signs[] = {"pthread_", "thrd_", "sem_", "syscall", "sched_yield"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (imports_refer_to(address, signs[i]))
            return true;
    return false;
}

static int hides_synchronisation(struct dl_phdr_info *module, size_t size, void *culprit)
{
    (void)size;
    *(const char **)culprit = module->dlpi_name;
    unsigned stamps = 0;
    const void *inside = NULL;
    for (const ElfW(Phdr) *at = module->dlpi_phdr; at < module->dlpi_phdr + module->dlpi_phnum;
         at++) {
        const void *start = (const void *)(module->dlpi_addr + at->p_vaddr);
        if (at->p_type == PT_NOTE && stamps_has_note(start, at->p_memsz, RACE_NOTE_UNSEEN))
            return true;
        if (at->p_type == PT_NOTE)
            stamps |= stamps_among(start, at->p_memsz);
        if (at->p_type == PT_LOAD)
            inside = start;
    }
    struct module found;
    if (stamps != 0 || !module_find((uintptr_t)inside, STACK_NONE, &found))
        return (stamps & STAMP_REDUCED_CHECKS) != 0;
    if (range_holds(found.range, self_code().start) || is_understood(found.path))
        return false;
    return !module_is_system(found.path) || knows_of_threads(inside);
}

/* Its path, which is "" for the executable; or NULL. */
static const char *find_hiding_module(void)
{
    const char *path = NULL;
    return dl_iterate_phdr(hides_synchronisation, (void *)&path) != 0 ? path : NULL;
}

static bool find_signal_frame(const struct frame *frame, void *found)
{
    /* The walk starts in heapguard, at a frame that is taken for an interrupted one. */
    *(bool *)found = frame->interrupted && !range_holds(self_code(), frame->pc);
    return !*(bool *)found;
}

/* As when libstdc++ destroys an exception for the last of the threads that shared it. libc's own
 * callbacks, as from qsort, follow no synchronisation. */
static bool is_called_back(stack_id id)
{
    static const char *const libc[] = {"libc.so"};
    struct stack stack = trace_stack(id);
    bool is_in_library = false;
    for (size_t i = 0; i < stack.count; i++) {
        struct module module;
        if (range_holds(self_code(), stack.pcs[i]) || !module_find(stack.pcs[i], id, &module))
            continue;
        if (!module_is_system(module.path) && is_in_library)
            return true;
        is_in_library |= module_is_system(module.path) && !has_name(module.path, libc, 1);
    }
    return false;
}

bool unseen_may_have_ordered(stack_id stack)
{
    if (find_hiding_module() != NULL)
        clocks_order_accesses = false;
    /* A handler comes after whoever sent its signal, or set its timer. */
    bool is_in_handler = false;
    arch_unwind(NULL, find_signal_frame, &is_in_handler);
    return !clocks_order_accesses || is_in_handler || is_called_back(stack);
}

void unseen_add_note(struct text *text)
{
    if (__libc_single_threaded || options.threads == THREADS_OFF)
        return;
    const char *module = find_hiding_module();
    if (module == NULL && clocks_order_accesses)
        return;
    text_add(text, "  races     not checked: ");
    if (!shadow_active()) {
        text_add(text, "the program was not built with heapguard cc\n");
    } else if (module == NULL) {
        text_add(text, "a fork, or a thread that libc or clone started, hid some order\n");
    } else {
        module = module[0] != '\0' ? module : "the program";
        text_add_escaped(text, module, strlen(module));
        text_add(text,
                 " may synchronise unseen, by assembly, syscall or code without the plugin\n");
    }
}
