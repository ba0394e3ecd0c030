#include "cli/grade/class.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/folders.h"
#include "cli/grade/scratch.h"
#include "cli/grade/summary.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

struct worker {
    pid_t pid;     /* 0 unless it is running */
    char *scratch; /* its temporary folder */
    FILE *file;    /* has no name, so that no submission can delete it */
    json_t *runs;  /* what it wrote there, once it has ended */
};

struct pool {
    const struct course_assignment *assignment;
    struct class class;
    struct worker *workers; /* one for each submission */
    size_t started, running, graded, printed;
    int interruption;
};

struct class class_list(const char *folder, const char *tests)
{
    struct dirent **entries = NULL;
    int found = scandir(folder, &entries, scratch_is_visible, versionsort);
    if (found < 0)
        give_up(STATUS_BAD_USAGE, _("cannot read the folder of submissions %s: %s"), folder,
                strerror(errno));
    struct class class = {resized(NULL, (size_t)found, sizeof *class.names), 0};
    struct stat status, of_tests = {0};
    if (tests != NULL)
        stat(tests, &of_tests);
    for (int i = 0; i < found; i++) {
        char *path = formatted("%s/%s", folder, entries[i]->d_name);
        if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
            complain(_("warning: %s is not a folder, so it is not graded"), path);
        else if (status.st_dev != of_tests.st_dev || status.st_ino != of_tests.st_ino)
            class.names[class.count++] = formatted("%s", entries[i]->d_name);
        free(path);
        free(entries[i]);
    }
    free(entries);
    if (class.count == 0)
        give_up(STATUS_BAD_USAGE, _("%s has no submissions. Each is a folder in it"), folder);
    return class;
}

static void start_next(struct pool *pool)
{
    const char *name = pool->class.names[pool->started];
    struct worker *worker = &pool->workers[pool->started++];
    worker->scratch = folder_make_temporary();
    char *path = formatted("%s/runs", worker->scratch);
    worker->file = fopen(path, "w+e");
    unlink(path);
    free(path);
    fflush(NULL);
    if (worker->file == NULL || (worker->pid = fork()) < 0)
        give_up(STATUS_CANNOT_RUN, _("cannot start a process: %s"), strerror(errno));
    if (worker->pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        runner_release_signals();
        json_dumpf(scratch_grade(pool->assignment, name, worker->scratch), worker->file, 0);
        _exit(fflush(NULL) != 0);
    }
    pool->running++;
}

static void collect(struct pool *pool, struct worker *worker)
{
    rewind(worker->file);
    worker->runs = json_loadf(worker->file, JSON_ALLOW_NUL, NULL);
    if (worker->runs == NULL && pool->interruption == 0)
        worker->runs = scratch_refuse(pool->assignment,
                                      _("the process that graded this submission ended early"));
    fclose(worker->file);
    folder_remove(worker->scratch);
    free(worker->scratch);
    worker->pid = 0;
    pool->running--;
    pool->graded += worker->runs != NULL;
}

static void await_workers(struct pool *pool, const sigset_t *awaited)
{
    int number = sigwaitinfo(awaited, NULL);
    bool interrupts = number > 0 && number != SIGCHLD;
    pool->interruption = interrupts ? number : pool->interruption;
    for (struct worker *each = pool->workers + pool->printed; each < pool->workers + pool->started;
         each++)
        if (each->pid != 0 && waitpid(each->pid, NULL, WNOHANG) != 0)
            collect(pool, each);
        else if (each->pid != 0 && interrupts)
            kill(each->pid, number);
}

/* In the order of the names, whichever ends first. */
static void print_finished(struct pool *pool)
{
    for (; pool->printed < pool->started && pool->workers[pool->printed].pid == 0;
         pool->printed++) {
        json_t *runs = pool->workers[pool->printed].runs;
        if (runs != NULL)
            summary_add_submission(pool->class.names[pool->printed], runs);
        json_decref(runs);
    }
}

size_t class_grade(const struct course_assignment *assignment, struct class class)
{
    struct pool pool = {assignment, class,
                        .workers = allocated(class.count * sizeof *pool.workers)};
    sigset_t awaited = runner_ending_signals();
    sigaddset(&awaited, SIGCHLD);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    for (;;) {
        while (pool.interruption == 0 && pool.started < class.count &&
               pool.running < assignment->jobs)
            start_next(&pool);
        if (pool.running == 0)
            break;
        progress_show(
            ngettext("graded %zu of %zu submission", "graded %zu of %zu submissions", class.count),
            pool.graded, class.count);
        await_workers(&pool, &awaited);
        print_finished(&pool);
    }
    if (pool.interruption != 0)
        raise(pool.interruption);
    free(pool.workers);
    return pool.graded;
}
