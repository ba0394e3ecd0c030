/* A program whose time is up. */
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/tellers.h"
#include "explainer/program/facts.h"
#include "explainer/support/allocate.h"
#include "explainer/wording/words.h"

#include <string.h>

/* This keeps a report within 40 lines. */
enum { PLACES_SHOWN = 4 };

static const struct wait {
    const char *calls, *for_what, *advice;
} waits[] = {
    {"pthread_mutex_lock pthread_rwlock_rdlock pthread_rwlock_wrlock mtx_lock", "a lock",
     "A lock stays taken if a thread returns without unlocking it, or takes it twice. And two "
     "threads that take two locks in opposite orders can wait for each other for ever."},
    {"pthread_cond_wait cnd_wait sem_wait pthread_barrier_wait", "another thread",
     "Check that some thread will still signal, post or arrive, and has not done so already."},
    {"scanf fscanf __isoc99_scanf __isoc99_fscanf __isoc23_scanf __isoc23_fscanf getchar getc "
     "fgetc fgets gets getline getdelim fread read",
     "input",
     "Give the program all the input that it asks for. In a loop, check what this call returns: at "
     "the end of the input, or at a word that is no number, it fails again and again. A pipe ends "
     "only when every process has closed its writing end."},
    {"poll select epoll_wait accept recv recvfrom write", "another process", NULL},
    {"pthread_join thrd_join", "a thread to end", NULL},
    {"wait waitpid waitid system pclose", "a child process", NULL},
    {"sleep usleep nanosleep pause sigwait sigsuspend", "time to pass, or for a signal", NULL},
};

/* NULL if the thread is running. */
static const struct wait *wait_of(const struct trail *trail)
{
    for (size_t i = 0; trail != NULL && trail->lead > 0 && i < COUNT_OF(waits); i++)
        if (name_is_in(trail_callee(trail), waits[i].calls))
            return &waits[i];
    return NULL;
}

static void add_wait(FILE *out, const struct trail *trail)
{
    if (wait_of(trail) != NULL)
        fprintf(out, "  this call waits for %s\n", wait_of(trail)->for_what);
}

static size_t count_at(const struct trail *const *trails, size_t count, const struct trail *trail)
{
    size_t same = 0;
    for (size_t i = 0; i < count; i++)
        same += place_same_line(lead_of(trails[i]), lead_of(trail));
    return same;
}

static void add_threads(FILE *out, const struct trail *const *trails, size_t count)
{
    size_t places = 0;
    size_t told = 0;
    for (size_t i = 0; i < count && places < PLACES_SHOWN; i++) {
        if (count_at(trails, i, trails[i]) > 0)
            continue;
        size_t here = count_at(trails, count, trails[i]);
        fputs(here == 1 ? "\nanother thread is at "
                        : string_format("\n%zu more threads are at ", here),
              out);
        pen_lead(out, trails[i]);
        pen_excerpt(out, trails[i], false);
        pen_callers(out, trails[i], BLOCK_CALLERS);
        add_wait(out, trails[i]);
        places++;
        told += here;
    }
    if (told < count)
        fprintf(out, "\nand %zu more thread%s. --json=FILE lists each.\n", COUNTED(count - told));
}

/* A thread that is running comes first, as the others may only be waiting for it. */
static const char *advice_for(const struct trail *const *trails, size_t count)
{
    const char *advice = NULL;
    for (size_t i = 0; i < count; i++) {
        if (trails[i] != NULL && wait_of(trails[i]) == NULL)
            return "If that line is in a loop, check that each pass brings the loop nearer to its "
                   "end. If the program is only slow, raise the timeout.";
        if (trails[i] != NULL && advice == NULL)
            advice = wait_of(trails[i])->advice;
    }
    return advice;
}

void tell_hang(FILE *headline, FILE *details, const struct story *story)
{
    const struct hang_facts *hang = &story->finding->hang;
    fprintf(headline, "the program was still running after %g second%s", hang->seconds,
            hang->seconds == 1 ? "" : "s");
    const struct trail **trails = allocate(hang->thread_count + 1, sizeof(const struct trail *));
    trails[0] = story->fault;
    size_t count = 1;
    for (size_t i = 0; i < hang->thread_count; i++) {
        trails[count] = trail_of_backtrace(facts_backtrace(hang->threads[i].context), ROLE_PLAIN);
        /* libc has threads of its own, for timers. */
        count += trails[count] != NULL && lead_of(trails[count])->owner == OWNER_USER;
    }
    add_wait(details, story->fault);
    add_threads(details, trails + 1, count - 1);
    const char *advice = advice_for(trails, count);
    if (advice != NULL)
        add_paragraph(details, advice);
}
