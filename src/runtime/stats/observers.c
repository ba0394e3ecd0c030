#include "runtime/stats/observers.h"

#include "arch/calls.h"
#include "base/options.h"
#include "base/pages.h"
#include "runtime/report/process.h"
#include "runtime/report/process_log.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The first events are written at once, as a program may end by _exit or exec. */
enum { UNBUFFERED_EVENTS = 4096, BUFFERED_EVENTS = 1024 };

bool observers_present;

static char events_path[PATH_MAX], trial_path[PATH_MAX];
static struct event waiting[BUFFERED_EVENTS];
static size_t waiting_count, events_seen;

static void note_path(char *path, const char *variable)
{
    const char *value = secure_getenv(variable);
    if (value != NULL && process_is_launched()) {
        struct text text = text_over(path, PATH_MAX);
        text_add(&text, value);
    }
}

void observers_start(void)
{
    note_path(events_path, VARIABLE_EVENTS);
    note_path(trial_path, VARIABLE_TRIAL);
    if (process_is_descendant() && getenv(VARIABLE_TRIAL) != NULL)
        options.fail = 0;
    process_log_start();
    observers_present = options.stats || events_path[0] != '\0';
}

void observers_after_fork(void)
{
    if (trial_path[0] != '\0')
        options.fail = 0;
}

/* Opened each time, since the program may close or count its descriptors. */
static void append(const char *path, struct text text)
{
    int saved_errno = errno;
    int file = (int)syscall(SYS_openat, AT_FDCWD, path, O_WRONLY | O_APPEND | O_CLOEXEC);
    text_write(&text, file);
    syscall(SYS_close, file);
    errno = saved_errno;
}

static void write_waiting(void)
{
    if (waiting_count > 0 && process_is_launched())
        append(events_path,
               (struct text){(char *)waiting, .length = waiting_count * sizeof *waiting});
    waiting_count = 0;
}

static const char *loaded_bytes(void *unused, uint64_t address, size_t count)
{
    (void)unused;
    return pages_readable(address) && pages_readable(address + count - 1) ? (char *)address : NULL;
}

/* "" if it has none. */
static const char *name_at(uintptr_t address)
{
    Dl_info info;
    return dladdr((void *)address, &info) != 0 && info.dli_sname != NULL ? info.dli_sname : "";
}

/* Whether the call before `return_address` may give the program a block, or NULL for want of one.
 */
static bool calls_a_giver(uintptr_t return_address)
{
    static const char *const parts_of_names[] = {
        "alloc",       "dup",          "open",
        "getline",     "getdelim",     "asprintf",
        "realpath",    "canonicalize", "getcwd",
        "current_dir", "scandir",      "scanf",
        "tmpfile",     "search",       "hcreate",
        "glob",        "regcomp",      "wordexp",
        "addr",        "newlocale",    "backtrace_symbols"};
    uintptr_t slot = arch_slot_of_call((struct code){loaded_bytes, NULL}, return_address);
    if (slot == 0 || !pages_readable(slot))
        return true;
    const char *name = name_at(load_word(slot));
    for (size_t i = 0; i < COUNT_OF(parts_of_names); i++)
        if (strstr(name, parts_of_names[i]) != NULL)
            return true;
    return false;
}

/* As a stream's buffer is, or qsort's, and the result of strdup or fopen is not. */
static bool is_for_libc(stack_id id)
{
    struct stack stack = trace_stack(id);
    uintptr_t call = module_first_user_frame(id);
    struct module maker;
    if (stack.count == 0 || call == stack.pcs[0] || !module_find(stack.pcs[0], id, &maker))
        return false;
    if (call == 0 || range_holds(module_loader(), stack.pcs[0]) ||
        strstr(name_at(stack.pcs[0]), "doallocate") != NULL)
        return true;
    return strstr(maker.path, "/libc.so") != NULL && !calls_a_giver(call);
}

static bool is_in_other_library(stack_id id)
{
    struct stack stack = trace_stack(id);
    uintptr_t call = module_first_user_frame(id);
    struct module module;
    for (size_t i = 0; i < stack.count && stack.pcs[i] != call; i++)
        if (module_find(stack.pcs[i], id, &module) && module_is_other_library(module.path))
            return true;
    return false;
}

void observers_tell_of_injection(stack_id stack)
{
    if (trial_path[0] == '\0' || !process_is_launched())
        return;
    char buffer[KIB];
    struct text site = TEXT_OVER(buffer);
    text_format(&site, "%c",
                is_in_other_library(stack) ? TRIAL_IN_OTHER_LIBRARY
                : is_for_libc(stack)       ? TRIAL_FOR_LIBC
                                           : TRIAL_FOR_PROGRAM);
    report_name_site(&site, stack);
    append(trial_path, site);
}

void observers_tell(struct event event)
{
    lock_acquire(&observers_lock);
    if (options.stats)
        stats_count(event);
    if (events_path[0] != '\0') {
        waiting[waiting_count++] = event;
        if (++events_seen <= UNBUFFERED_EVENTS || waiting_count == BUFFERED_EVENTS)
            write_waiting();
    }
    lock_release(&observers_lock);
}

void observers_flush(void)
{
    lock_acquire(&observers_lock);
    write_waiting();
    lock_release(&observers_lock);
}
