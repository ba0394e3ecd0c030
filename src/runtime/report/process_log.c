#include "runtime/report/process_log.h"

#include "base/imports.h"
#include "base/options.h"
#include "base/pages.h"
#include "base/private_variables.h"
#include "base/self.h"
#include "protocol/stamp.h"
#include "runtime/trace/modules.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

static char process_log_path[PATH_MAX];
static pid_t graded;

static int open_process_log(void)
{
    return (int)syscall(SYS_openat, AT_FDCWD, process_log_path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static void note(pid_t pid, enum process_log_step step, unsigned facts, const char *program)
{
    int saved_errno = errno;
    struct process_log_entry entry = {pid, (uint16_t)step, (uint16_t)facts, ""};
    struct text name = TEXT_OVER(entry.program);
    if (program != NULL && pages_readable((uintptr_t)program))
        text_add(&name, program);
    int file = open_process_log();
    /* A process that has used up its descriptors will read no more input by now. */
    if (file < 0 && errno == EMFILE && step == PROCESS_LOG_END &&
        syscall(SYS_close, STDIN_FILENO) == 0)
        file = open_process_log();
    text_write(&(struct text){(char *)&entry, .length = sizeof entry}, file);
    syscall(SYS_close, file);
    errno = saved_errno;
}

/* A program that is not position-independent and takes malloc's address has a stub by that name. */
static bool malloc_is_ours(void)
{
    void *allocate = dlsym(RTLD_DEFAULT, "malloc");
    const ElfW(Sym) *symbol = NULL;
    Dl_info info;
    return allocate == NULL || range_holds(self_code(), (uintptr_t)allocate) ||
           (dladdr1(allocate, &info, (void **)&symbol, RTLD_DL_SYMENT) != 0 && symbol != NULL &&
            symbol->st_shndx == SHN_UNDEF);
}

static int gather_stamps(struct dl_phdr_info *module, size_t size, void *stamps)
{
    (void)size;
    for (const ElfW(Phdr) *at = module->dlpi_phdr; at < module->dlpi_phdr + module->dlpi_phnum;
         at++)
        if (at->p_type == PT_NOTE)
            *(unsigned *)stamps |=
                stamps_among((void *)(module->dlpi_addr + at->p_vaddr), at->p_memsz);
    return 0;
}

/* Of the program, and of the libraries that it starts with. */
static unsigned facts_of_checks(void)
{
    unsigned stamps = 0;
    if (!imports_has_rebuilt_code())
        return 0;
    dl_iterate_phdr(gather_stamps, &stamps);
    return PROCESS_LOG_REBUILT | (stamps == STAMP_ALL_CHECKS ? PROCESS_LOG_ALL_CHECKS : 0);
}

void process_log_start(void)
{
    const char *path = secure_getenv(VARIABLE_PROCESS_LOG);
    if (path == NULL)
        return;
    struct text copy = TEXT_OVER(process_log_path);
    text_add(&copy, path);
    graded = getpid();
    struct module program = {.path = ""};
    bool is_system =
        module_find(getauxval(AT_ENTRY), STACK_NONE, &program) && module_is_system(program.path);
    if (is_system)
        options.leaks = LEAKS_OFF;
    unsigned facts = (is_system ? PROCESS_LOG_SYSTEM : 0) |
                     (malloc_is_ours() ? 0 : PROCESS_LOG_OTHER_MALLOC) | facts_of_checks();
    note(graded, PROCESS_LOG_START, facts, program.path);
}

bool process_log_is_graded(void)
{
    return graded != 0 && graded == getpid();
}

static bool sets(char *const *environment, const char *start, const char *part)
{
    for (; pages_readable((uintptr_t)environment) && pages_readable((uintptr_t)*environment);
         environment++)
        if (strncmp(*environment, start, strlen(start)) == 0)
            return strstr(*environment, part) != NULL;
    return false;
}

static void note_launch(pid_t pid, enum process_log_step step, const char *path,
                        char *const *environment)
{
    if (graded == 0)
        return;
    int saved_errno = errno;
    bool keeps = sets(environment, VARIABLE_PROCESS_LOG "=", process_log_path) &&
                 sets(environment, "LD_PRELOAD=", "libheapguard");
    note(pid, step, keeps ? PROCESS_LOG_KEEPS_LIBRARY : 0, path);
    errno = saved_errno;
}

void process_log_note_exec(const char *path, char *const *environment)
{
    note_launch(getpid(), PROCESS_LOG_EXEC, path, environment);
}

void process_log_note_spawn(pid_t child, const char *path, char *const *environment)
{
    note_launch(child, PROCESS_LOG_SPAWN, path, environment);
}

void process_log_note_failed_exec(void)
{
    if (graded != 0)
        note(getpid(), PROCESS_LOG_EXEC_FAILED, 0, NULL);
}

void process_log_note_end(void)
{
    if (graded != 0)
        note(getpid(), PROCESS_LOG_END, 0, NULL);
}
