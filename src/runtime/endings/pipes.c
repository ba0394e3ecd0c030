#include "runtime/endings/pipes.h"

#include "arch/fault.h"
#include "base/text.h"
#include "base/thread.h"
#include "runtime/leaks/proc.h"
#include "runtime/libc/pipe_origins.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { PATH_BYTES = 64, LINE_BYTES = 64 };

static struct pipe_facts facts;
static ino_t inodes[PIPES_TOLD];

/* Once the main thread has ended, only another's folder shows the descriptors. */
static pid_t folder_of(pid_t process)
{
    return process == getpid() ? gettid() : process;
}

/* 0 if it is none. The mode of its link tells which end this is. */
static ino_t pipe_at(pid_t process, int descriptor, bool *writes)
{
    char buffer[PATH_BYTES];
    char target[LINE_BYTES] = "";
    struct text path = TEXT_OVER(buffer);
    text_format(&path, "/proc/%d/fd/%d", folder_of(process), descriptor);
    struct stat link;
    if (readlinkat(AT_FDCWD, buffer, target, sizeof target - 1) < 0 ||
        strncmp(target, "pipe:[", strlen("pipe:[")) != 0 || lstat(buffer, &link) != 0)
        return 0;
    *writes = link.st_mode & S_IWUSR;
    return strtoul(target + strlen("pipe:["), NULL, 10);
}

static struct pipe_end end_of(pid_t process, int descriptor)
{
    struct pipe_end end = {process, .descriptor = descriptor};
    proc_read_line(process, "comm", end.name, sizeof end.name);
    return end;
}

static void consider_call(pid_t process, long number, int descriptor)
{
    bool writes = false;
    bool moves_data =
        number == SYS_read || number == SYS_readv || number == SYS_write || number == SYS_writev;
    ino_t inode = moves_data ? pipe_at(process, descriptor, &writes) : 0;
    for (size_t i = 0; i < facts.count; i++)
        if (inodes[i] == inode)
            return;
    if (inode == 0 || pipe_origins_find(inode) == STACK_NONE || facts.count == PIPES_TOLD)
        return;
    inodes[facts.count] = inode;
    facts.each[facts.count++] = (struct blocked_pipe){pipe_origins_find(inode), writes,
                                                      .blocked = end_of(process, descriptor)};
}

/* "number first-argument ...", while it sleeps in a call. */
static void consider_thread(int thread, void *process)
{
    char line[LINE_BYTES];
    char *rest = NULL;
    proc_read_line(thread, "syscall", line, sizeof line);
    long number = strtol(line, &rest, 10);
    if (rest != line && thread != gettid())
        consider_call(*(pid_t *)process, number, (int)strtol(rest, NULL, 16));
}

static void consider_descriptor(int descriptor, void *holder)
{
    pid_t process = *(pid_t *)holder;
    bool writes = false;
    ino_t inode = pipe_at(process, descriptor, &writes);
    for (size_t i = 0; i < facts.count; i++) {
        struct blocked_pipe *pipe = &facts.each[i];
        if (inodes[i] == inode && writes != pipe->is_full && pipe->holder_count < PIPE_HOLDERS_TOLD)
            pipe->holders[pipe->holder_count++] = end_of(process, descriptor);
    }
}

static void each_in(pid_t process, const char *folder, void (*visit)(int, void *))
{
    char buffer[PATH_BYTES];
    struct text path = TEXT_OVER(buffer);
    text_format(&path, "/proc/%d/%s", folder_of(process), folder);
    if (getsid(process) == getsid(0))
        proc_each_number(buffer, visit, &process);
}

static void find_blocked(int process, void *unused)
{
    (void)unused;
    each_in(process, "task", consider_thread);
}

static void find_holders(int process, void *unused)
{
    (void)unused;
    each_in(process, "fd", consider_descriptor);
}

const struct pipe_facts *pipes_examine(const ucontext_t *context)
{
    if (!pipe_origins_exist())
        return NULL;
    bool was_busy = thread_enter();
    uintptr_t descriptor = 0;
    long number = arch_call_to_restart(context, &descriptor);
    consider_call(getpid(), number, (int)descriptor);
    proc_each_number("/proc", find_blocked, NULL);
    if (facts.count > 0)
        proc_each_number("/proc", find_holders, NULL);
    thread_leave(was_busy);
    return &facts;
}
