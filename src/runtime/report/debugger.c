/* A debugger shows the registers that a thread has as a signal arrives, and the return from a
 * handler sets them all at once. So one handler returns into the program's frame with SIGABRT
 * pending. No instruction there is run, as the handler of that signal does not return. */
#include "runtime/report/debugger.h"

#include "arch/fault.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* gdb and lldb pass this one on without a word. */
enum { QUIET_SIGNAL = SIGURG };

static struct frame chosen_frame;
static _Atomic pid_t chosen_thread;
static struct sigaction abort_action, quiet_action;

static bool is_traced(void)
{
    static const char label[] = "\nTracerPid:\t";
    char status[KIB / 2] = "";
    int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const char *found = read(file, status, sizeof status - 1) > 0 ? strstr(status, label) : NULL;
    close(file);
    return found != NULL && found[strlen(label)] != '0';
}

static _Noreturn void abort_as_ours(void)
{
    errno = REPORT_ABORTING;
    abort();
}

static void on_abort(int signal)
{
    sigaction(signal, &abort_action, NULL);
    chosen_thread = 0;
    abort_as_ours();
}

static void enter_frame(int signal, siginfo_t *info, void *context)
{
    (void)info;
    sigaction(signal, &quiet_action, NULL);
    if (chosen_thread != gettid() || !arch_enter_frame(context, &chosen_frame))
        return;
    sigaction(SIGABRT, &(struct sigaction){.sa_handler = on_abort, .sa_flags = SA_ONSTACK},
              &abort_action);
    sigdelset(&((ucontext_t *)context)->uc_sigmask, SIGABRT);
    (void)raise(SIGABRT);
}

void debugger_choose_frame(const struct frame *frame)
{
    chosen_thread = gettid();
    chosen_frame = *frame;
}

_Noreturn void debugger_abort(void)
{
    if (chosen_thread == gettid() && is_traced()) {
        struct sigaction action = {.sa_sigaction = enter_frame, .sa_flags = SA_SIGINFO};
        sigset_t quiet;
        sigfillset(&action.sa_mask);
        sigaction(QUIET_SIGNAL, &action, &quiet_action);
        sigemptyset(&quiet);
        sigaddset(&quiet, QUIET_SIGNAL);
        pthread_sigmask(SIG_UNBLOCK, &quiet, NULL);
        (void)raise(QUIET_SIGNAL);
    }
    abort_as_ours();
}
