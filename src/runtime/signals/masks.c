#include "runtime/signals/masks.h"

#include "base/thread.h"
#include "runtime/leaks/reserved.h"
#include "runtime/libc/unset.h"

#include <errno.h>

#define FAULTS (SIGNAL_BIT(SIGSEGV) | SIGNAL_BIT(SIGBUS) | SIGNAL_BIT(SIGFPE) | SIGNAL_BIT(SIGILL))

/* A signal that nothing sends is blocked in their place. siglongjmp, setcontext and the return from
 * a handler change the mask unseen, and so carry the pretence with it. */
#define STAND_IN SIGNAL_BIT(SIGSTKFLT)

/* What the stand-in stands for, while it is blocked. */
static THREAD_LOCAL uint64_t hidden;

static int change_real_mask(int how, const sigset_t *set, sigset_t *old);

/* The kernel uses only the first word of a set. */
static uint64_t bits_of(const sigset_t *set)
{
    return load_word((uintptr_t)set);
}

static uint64_t believed(uint64_t real)
{
    return real & STAND_IN && hidden != 0 ? (real & ~STAND_IN) | hidden : real;
}

static uint64_t real_mask(void)
{
    sigset_t mask;
    change_real_mask(SIG_BLOCK, NULL, &mask);
    return bits_of(&mask);
}

static void set_real_mask(uint64_t bits)
{
    sigset_t mask = {0};
    store_word((uintptr_t)&mask, bits);
    change_real_mask(SIG_SETMASK, &mask, NULL);
}

static void pretend(uint64_t wanted)
{
    if (wanted & (FAULTS | STAND_IN)) {
        hidden = wanted & (FAULTS | STAND_IN);
        wanted = (wanted & ~FAULTS) | STAND_IN;
    }
    set_real_mask(wanted);
}

static int change_mask(const char *call, int how, const sigset_t *set, sigset_t *old)
{
    if (set != NULL)
        check_value(call, set, sizeof(uint64_t));
    if (old != NULL)
        check_write(call, old, sizeof(uint64_t));
    uint64_t given = set != NULL ? bits_of(set) : 0;
    bool is_valid = set == NULL || how == SIG_BLOCK || how == SIG_UNBLOCK || how == SIG_SETMASK;
    if (this_thread.busy || !is_valid || (hidden == 0 && !(given & FAULTS)))
        return change_real_mask(how, set, old);
    uint64_t before = believed(real_mask());
    if (old != NULL)
        store_word((uintptr_t)old, before);
    if (set != NULL)
        pretend(how == SIG_BLOCK ? before | given : how == SIG_UNBLOCK ? before & ~given : given);
    return 0;
}

REPLACE(int, pthread_sigmask, int how, const sigset_t *set, sigset_t *old)
{
    return change_mask("pthread_sigmask", how, set, old);
}

REPLACE(int, sigprocmask, int how, const sigset_t *set, sigset_t *old)
{
    int error = change_mask("sigprocmask", how, set, old);
    if (error != 0)
        errno = error;
    return error != 0 ? -1 : 0;
}

static int change_real_mask(int how, const sigset_t *set, sigset_t *old)
{
    return REAL(pthread_sigmask)(how, set, old);
}

void masks_hide(void)
{
    uint64_t real = real_mask();
    if (real & FAULTS)
        pretend(real);
}

bool masks_reveal(void)
{
    if (hidden == 0)
        return false;
    set_real_mask(believed(real_mask()));
    return true;
}

bool masks_is_hidden(int signal, const ucontext_t *context)
{
    /* Under sigsuspend the context has the mask to go back to, and not the one that let it in. */
    return hidden & SIGNAL_BIT(signal) && bits_of(&context->uc_sigmask) & real_mask() & STAND_IN;
}

int masks_set_action(__typeof__(sigaction) *set, int signal, const struct sigaction *action,
                     struct sigaction *old)
{
    struct sigaction changed;
    if (action != NULL && (~bits_of(&action->sa_mask) & (FAULTS | STAND_IN)) == 0) {
        changed = *action;
        store_word((uintptr_t)&changed.sa_mask,
                   bits_of(&action->sa_mask) & ~(FAULTS | SIGNAL_BIT(SIGNAL_OF_CANCELLING)));
        action = &changed;
    }
    int result = set(signal, action, old);
    if (result == 0 && old != NULL && bits_of(&old->sa_mask) & STAND_IN)
        store_word((uintptr_t)&old->sa_mask, bits_of(&old->sa_mask) | FAULTS);
    return result;
}
