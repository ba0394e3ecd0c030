/* A program whose time is up. */
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/pipes.h"
#include "explainer/program/facts.h"
#include "explainer/support/allocate.h"
#include "explainer/wording/words.h"
#include "protocol/libc.h"

/* This keeps a report within 40 lines. */
enum { LOCATIONS_SHOWN = 4 };

static const struct wait {
    const char *calls, *sentence, *advice;
} waits[] = {
    {"pthread_mutex_lock pthread_rwlock_rdlock pthread_rwlock_wrlock mtx_lock",
     N_("this call waits for a lock"),
     N_("A lock stays taken if a thread returns without unlocking it, or takes it twice. And two "
        "threads that take two locks in opposite orders can wait for each other for ever.")},
    {"pthread_cond_wait cnd_wait sem_wait pthread_barrier_wait",
     N_("this call waits for another thread"),
     N_("Check that some thread will still signal, post or arrive, and has not done so already.")},
    {"poll select epoll_wait accept recv recvfrom write", N_("this call waits for another process"),
     NULL},
    {"pthread_join thrd_join", N_("this call waits for a thread to end"), NULL},
    {"wait waitpid waitid system pclose", N_("this call waits for a child process"), NULL},
    {"sleep usleep nanosleep pause sigwait sigsuspend",
     N_("this call waits for time to pass, or for a signal"), NULL},
};

static const struct wait for_input = {
    NULL, N_("this call waits for input"),
    N_("Give the program all the input that it asks for. In a loop, check what this call returns: "
       "at the end of the input, or at a word that is no number, it fails again and again. A pipe "
       "ends only when every process has closed its writing end.")};

/* NULL if the thread is running. */
static const struct wait *wait_of(const struct stack *stack)
{
    const char *call = stack != NULL && stack->lead > 0 ? libc_name(stack_callee(stack)) : NULL;
    for (size_t i = 0; i < COUNT_OF(waits); i++)
        if (name_is_in(call, waits[i].calls))
            return &waits[i];
    return libc_has_trait(call, LIBC_INPUT) ? &for_input : NULL;
}

static void add_wait(FILE *out, const struct stack *stack)
{
    if (wait_of(stack) != NULL)
        style_note(out, "%s", _(wait_of(stack)->sentence));
}

static size_t count_at(const struct stack *const *stacks, size_t count, const struct stack *stack)
{
    size_t same = 0;
    for (size_t i = 0; i < count; i++)
        same += location_same_line(lead_of(stacks[i]), lead_of(stack));
    return same;
}

static void add_threads(FILE *out, const struct stack *const *stacks, size_t count)
{
    size_t shown = 0;
    size_t told = 0;
    for (size_t i = 0; i < count && shown < LOCATIONS_SHOWN; i++) {
        if (count_at(stacks, i, stacks[i]) > 0)
            continue;
        size_t here = count_at(stacks, count, stacks[i]);
        const char *site = style_site(stacks[i]);
        fprintf(out, "\n%s\n",
                here == 1 ? string_format(_("another thread is at %s"), site)
                          : string_format(ngettext("%zu more thread is at %s",
                                                   "%zu more threads are at %s", here),
                                          here, site));
        style_excerpt(out, stacks[i], false);
        style_callers(out, stacks[i], BLOCK_CALLERS);
        add_wait(out, stacks[i]);
        shown++;
        told += here;
    }
    if (told < count)
        add_paragraph(out, string_format(ngettext("and %zu more thread. --json=FILE lists each.",
                                                  "and %zu more threads. --json=FILE lists each.",
                                                  count - told),
                                         count - told));
}

/* A thread that is running comes first, as the others may only be waiting for it. */
static const char *advice_for(const struct stack *const *stacks, size_t count)
{
    const char *advice = NULL;
    for (size_t i = 0; i < count; i++) {
        if (stacks[i] != NULL && wait_of(stacks[i]) == NULL)
            return N_(
                "If that line is in a loop, check that each pass brings the loop nearer to its "
                "end. If the program is only slow, raise the timeout.");
        if (stacks[i] != NULL && advice == NULL)
            advice = wait_of(stacks[i])->advice;
    }
    return advice;
}

void describe_hang(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct hang_facts *hang = &diagnosis->finding->hang;
    fprintf(headline,
            ngettext("the program was still running after %g second",
                     "the program was still running after %g seconds",
                     hang->seconds == 1 ? 1 : max_size((size_t)hang->seconds, 2)),
            hang->seconds);
    const struct stack **stacks = allocate(hang->thread_count + 1, sizeof(const struct stack *));
    stacks[0] = diagnosis->fault;
    size_t count = 1;
    for (size_t i = 0; i < hang->thread_count; i++) {
        stacks[count] = stack_of_backtrace(facts_backtrace(hang->threads[i].context), ROLE_PLAIN);
        /* libc has threads of its own, for timers. */
        count += stacks[count] != NULL && lead_of(stacks[count])->owner == OWNER_USER;
    }
    add_wait(details, diagnosis->fault);
    add_threads(details, stacks + 1, count - 1);
    const char *advice = advice_for(stacks, count);
    if (!pipes_describe(details, diagnosis) && advice != NULL)
        add_paragraph(details, _(advice));
}
