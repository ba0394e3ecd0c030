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

enum { STACK_BYTES = 64 * 1024, SPARE_DESCRIPTORS = 8, AS_VFORK = CLONE_VM | CLONE_VFORK };

struct child_stack {
    _Alignas(16) char bytes[STACK_BYTES];
};

struct child_job {
    int (*work)(void *);
    void *argument;
};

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

static void close_spare(int first)
{
    for (int descriptor = first; descriptor < SPARE_DESCRIPTORS; descriptor++)
        syscall(SYS_close, descriptor);
}

static int do_job(void *argument)
{
    const struct child_job *job = argument;
    int ends[2];
    lift_limit(RLIMIT_NOFILE);
    lift_limit(RLIMIT_AS);
    /* The program's descriptors stay if they can, as a file may be named by one: /dev/stdout. */
    if (syscall(SYS_pipe2, ends, 0) != 0) {
        close_spare(0);
    } else {
        syscall(SYS_close, ends[0]);
        syscall(SYS_close, ends[1]);
    }
    return job->work(job->argument);
}

/* The report stack has blocked the signal. One that some other child raised is raised again. */
static void take_back_signal(pid_t child)
{
    sigset_t signals;
    siginfo_t signal;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    if (sigtimedwait(&signals, &signal, &(struct timespec){0}) > 0 && signal.si_pid != child)
        kill(getpid(), SIGCHLD);
}

bool child_run(int (*work)(void *), void *argument)
{
    static struct child_stack stack;
    struct child_job job = {work, argument};
    pid_t child = clone(do_job, &stack + 1, AS_VFORK, &job);
    if (child > 0 || errno != EINVAL)
        return child > 0 && succeeds(child);
    /* qemu has no child that raises no signal. */
    child = clone(do_job, &stack + 1, AS_VFORK | SIGCHLD, &job);
    bool succeeded = child > 0 && succeeds(child);
    take_back_signal(child);
    return succeeded;
}

/* Valgrind would catch a plain kill. */
void child_vanish(void)
{
    siginfo_t signal = {.si_code = SI_QUEUE};
    syscall(SYS_rt_sigqueueinfo, syscall(SYS_getpid), SIGKILL, &signal);
}

/* A process that calls exec raises SIGCHLD after all, which is why it is a grandchild. */
static int execute(void *argument)
{
    const struct partner *partner = argument;
    /* Not sooner: reading at a wild address would then grow the program's stack down to it. */
    lift_limit(RLIMIT_STACK);
    syscall(SYS_close, partner->socket);
    syscall(SYS_dup3, partner->own_socket, STDIN_FILENO, 0);
    close_spare(STDIN_FILENO + 1);
    syscall(SYS_execve, partner->program, (const char *[]){partner->program, NULL},
            (char *[]){NULL});
    return 1;
}

bool child_start_partner(struct partner *partner)
{
    static struct child_stack stack;
    int ends[2];
    if (syscall(SYS_socketpair, AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    partner->own_socket = ends[0];
    partner->socket = ends[1];
    partner->process = clone(execute, &stack + 1, AS_VFORK | SIGCHLD, partner);
    syscall(SYS_close, partner->own_socket);
    return partner->process > 0;
}

void child_end_partner(const struct partner *partner)
{
    syscall(SYS_kill, partner->process, SIGKILL);
    succeeds(partner->process);
}

/* The bare ppoll takes the time that it waited off our patience. */
static bool transfer(struct partner *partner, long call, uintptr_t bytes, size_t size)
{
    struct pollfd end = {partner->socket, .events = call == SYS_sendto ? POLLOUT : POLLIN};
    for (size_t done = 0; done < size;) {
        long moved =
            syscall(call, end.fd, bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT, NULL, 0);
        if (moved > 0)
            done += (size_t)moved;
        else if (moved == 0 || (errno != EINTR && errno != EAGAIN) ||
                 syscall(SYS_ppoll, &end, 1, &partner->patience, NULL, 0) == 0)
            return false;
    }
    return true;
}

bool child_send(struct partner *partner, const void *bytes, size_t size)
{
    return transfer(partner, SYS_sendto, (uintptr_t)bytes, size);
}

bool child_receive(struct partner *partner, void *bytes, size_t size)
{
    return transfer(partner, SYS_recvfrom, (uintptr_t)bytes, size);
}
