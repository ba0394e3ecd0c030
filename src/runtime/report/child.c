/* System calls are made bare here: a sanitizer's wrappers would take the child for its parent. */
#include "runtime/report/child.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STACK_BYTES = 32 * 1024, SPARE_DESCRIPTORS = 8, PATIENCE_SECONDS = 20 };

/* The first two descriptors that a child opens. */
enum { THEIR_END = STDIN_FILENO, OUR_END = STDOUT_FILENO };

struct stack {
    _Alignas(16) char bytes[STACK_BYTES];
};

struct job {
    int (*work)(void *);
    void *argument;
};

static pid_t start(int (*function)(void *), void *argument, struct stack *stack)
{
    return clone(function, stack + 1, CLONE_VM | CLONE_VFORK, argument);
}

static bool succeeds(pid_t child)
{
    int status = -1;
    while (syscall(SYS_wait4, child, &status, __WALL, NULL) < 0 && errno == EINTR)
        continue;
    return status == 0;
}

static void lift_limit(__rlimit_resource_t resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0)
        setrlimit(resource, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

static int do_job(void *argument)
{
    const struct job *job = argument;
    for (int descriptor = 0; descriptor < SPARE_DESCRIPTORS; descriptor++)
        syscall(SYS_close, descriptor);
    lift_limit(RLIMIT_NOFILE);
    lift_limit(RLIMIT_AS);
    lift_limit(RLIMIT_STACK);
    return job->work(job->argument);
}

bool child_run(int (*work)(void *), void *argument)
{
    static struct stack stack;
    pid_t child = start(do_job, &(struct job){work, argument}, &stack);
    return child > 0 && succeeds(child);
}

/* Valgrind would catch a plain kill. */
void child_vanish(void)
{
    siginfo_t signal = {.si_code = SI_QUEUE};
    syscall(SYS_rt_sigqueueinfo, syscall(SYS_getpid), SIGKILL, &signal);
}

/* A process that calls exec raises SIGCHLD after all, which is why it is a grandchild. */
static int execute(void *program)
{
    syscall(SYS_close, OUR_END);
    syscall(SYS_execve, program, (char *[]){program, NULL}, (char *[]){NULL});
    return 1;
}

/* The bare ppoll takes the time that it waited off `patience`. */
static bool transfer(long call, uintptr_t bytes, size_t size, struct timespec *patience)
{
    struct pollfd end = {OUR_END, .events = call == SYS_sendto ? POLLOUT : POLLIN};
    for (size_t done = 0; done < size;) {
        long moved = syscall(SYS_ppoll, &end, 1, patience, NULL, 0);
        if (moved > 0)
            moved = syscall(call, OUR_END, bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT,
                            NULL, 0);
        if (moved > 0)
            done += (size_t)moved;
        else if (moved == 0 || (errno != EINTR && errno != EAGAIN))
            return false;
    }
    return true;
}

bool child_converse(const char *program, const void *question, void *answer, size_t size)
{
    static struct stack stack;
    struct timespec patience = {.tv_sec = PATIENCE_SECONDS};
    int ends[2];
    if (syscall(SYS_socketpair, AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    pid_t child = start(execute, (void *)program, &stack);
    if (child < 0)
        return false;
    syscall(SYS_close, THEIR_END);
    bool answered = transfer(SYS_sendto, (uintptr_t)question, size, &patience) &&
                    transfer(SYS_recvfrom, (uintptr_t)answer, size, &patience);
    if (!answered)
        syscall(SYS_kill, child, SIGKILL);
    succeeds(child);
    return answered;
}
