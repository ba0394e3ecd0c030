#include "cli/runner/supervisor.h"

#include "cli/runner/process_tree.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void write_to(int descriptor, const void *bytes, size_t count)
{
    text_write(&(struct text){(char *)bytes, .length = count}, descriptor);
}

static void lower_limit(__rlimit_resource_t resource, rlim_t most)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > most)
        setrlimit(resource, &(struct rlimit){most, limit.rlim_max});
}

static void confine(void)
{
    lower_limit(RLIMIT_CORE, 0);
    lower_limit(RLIMIT_FSIZE, JOB_MEMORY_LIMIT);
    /* Where a container has less memory than our limit, the kernel is to pick the job. */
    static const char first_to_go[] = "1000";
    int file = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    write_to(file, first_to_go, sizeof first_to_go - 1);
    close(file);
}

static void close_streams(const struct supervisor_plan *plan)
{
    for (size_t i = 0; i < COUNT_OF(plan->streams); i++)
        close(plan->streams[i]);
}

static _Noreturn void become_job(const struct supervisor_plan *plan)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (plan->job.place != JOB_IN_FRONT)
        confine();
    for (int i = 0; i < (int)COUNT_OF(plan->streams); i++)
        if (plan->streams[i] >= 0)
            dup2(plan->streams[i], i);
    close_streams(plan);
    close(plan->status_pipe);
    sigprocmask(SIG_SETMASK, &plan->mask, NULL);
    plan->job.work(plan->job.argument);
    fflush(NULL);
    _exit(EXIT_SUCCESS);
}

/* Whether any child is left. */
static bool reap(pid_t job, int status_pipe)
{
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(-1, &status, WNOHANG | __WALL)) > 0)
        if (ended == job)
            write_to(status_pipe, &status, sizeof status);
    return ended == 0;
}

void supervisor_become(const struct supervisor_plan *plan)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    prctl(PR_SET_PDEATHSIG, SIGCHLD);
    pid_t spared = getsid(0);
    if (plan->job.place != JOB_IN_FRONT) {
        setsid();
        prctl(PR_SET_CHILD_SUBREAPER, 1);
    }
    /* A second copy of our memory costs a small test a tenth of its time. Until it execs, the job
     * may use this one, as nothing here reads what it changes. */
    /* NOLINTBEGIN(*vfork,*Vfork) */
    pid_t job = plan->job.execs ? vfork() : fork();
    if (job == 0)
        become_job(plan);
    /* NOLINTEND(*vfork,*Vfork) */
    write_to(plan->status_pipe, &(int){job > 0 ? job : -errno}, sizeof(int));
    close_streams(plan);

    while (getppid() == plan->command) {
        if (!reap(job, plan->status_pipe))
            _exit(EXIT_SUCCESS);
        int number = sigwaitinfo(&all, NULL);
        if (plan->job.may_signal_us && sigismember(&plan->ending, number) == 1)
            kill(plan->command, number);
    }
    if (plan->job.place != JOB_IN_FRONT)
        process_tree_end(spared);
    _exit(EXIT_FAILURE);
}
