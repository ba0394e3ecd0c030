#include "runtime/endings/death.h"

#include "arch/fault.h"
#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "base/waiting.h"
#include "runtime/endings/coverage.h"
#include "runtime/endings/crash.h"
#include "runtime/endings/damage.h"
#include "runtime/endings/timeout.h"
#include "runtime/leaks/streams.h"
#include "runtime/libc/real.h"
#include "runtime/report/process.h"
#include "runtime/report/process_log.h"
#include "runtime/report/report.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio_ext.h>
#include <string.h>
#include <unistd.h>

/* Where glibc leaves its last words for a debugger. It calls its own checks' failures directly, so
 * no wrapper would see them. */
static struct last_words {
    unsigned size;
    char text[];
} * *last_words;

static THREAD_LOCAL struct assertion_facts failed_assertion;
static THREAD_LOCAL bool dying;

void death_start(void)
{
    last_words = dlsym(RTLD_DEFAULT, "__abort_msg");
    (void)dlerror();
}

REPLACE(void, __assert_fail, const char *expression, const char *file, unsigned line,
        const char *function)
{
    failed_assertion = (struct assertion_facts){{expression, 0}, {file, 0}, {function, 0}, line};
    REAL(__assert_fail)(expression, file, line, function);
}

static char *last_words_or_null(void)
{
    return last_words != NULL && pages_readable((uintptr_t)*last_words) ? (*last_words)->text
                                                                        : NULL;
}

void death_forget_abort(void)
{
    failed_assertion = (struct assertion_facts){0};
    if (last_words_or_null() != NULL)
        last_words_or_null()[0] = '\0';
}

static void explain_abort(struct finding *finding)
{
    const char *words = last_words_or_null();
    finding->signal.cause = CAUSE_ABORT;
    if (failed_assertion.expression.bytes != NULL) {
        finding->kind = KIND_FAILED_ASSERTION;
        finding->assertion = failed_assertion;
    } else if (words != NULL && strstr(words, "*** stack smashing detected") == words) {
        finding->kind = KIND_LOCAL_OVERFLOW;
        finding->signal.cause = CAUSE_STACK_PROTECTOR;
    } else if (words != NULL && words[0] != '\0') {
        finding->signal.cause = strstr(words, "*** ") == words ? CAUSE_FORTIFY : CAUSE_UNKNOWN;
        finding->signal.message.bytes = words;
    }
}

/* False if nothing went wrong in the program: someone has only sent the signal. */
static bool explain(const siginfo_t *info, const ucontext_t *context, struct finding *finding)
{
    *finding = (struct finding){
        .kind = KIND_FATAL_SIGNAL,
        .evidence = EVIDENCE_DEATH,
        .signal = {.number = info->si_signo, .code = info->si_code},
        .context = context,
    };
    if (info->si_signo == SIGABRT) {
        /* Another copy of heapguard in this process may have just reported. */
        bool is_ours = report_has_stopped() || errno == REPORT_ABORTING;
        explain_abort(finding);
        return info->si_code <= 0 && info->si_pid == getpid() && !is_ours;
    }
    if (info->si_code <= 0)
        return false;
    if (info->si_signo == SIGFPE && info->si_code == FPE_INTDIV) {
        finding->kind = KIND_DIVISION_BY_ZERO;
        finding->signal.cause = arch_quotient_overflowed(context) ? CAUSE_QUOTIENT : CAUSE_UNKNOWN;
    } else if (info->si_signo == SIGILL || info->si_signo == ARCH_TRAP_SIGNAL) {
        finding->signal.cause = arch_is_trap(context) ? CAUSE_TRAP : CAUSE_UNKNOWN;
    } else if (info->si_signo == SIGBUS && info->si_code == BUS_ADRERR) {
        finding->access = (struct access){.type = arch_fault_access(context),
                                          .address = (uintptr_t)info->si_addr};
    } else if (info->si_signo != SIGFPE) {
        crash_explain(info, finding);
    }
    return true;
}

void death_report(const siginfo_t *info, const ucontext_t *context)
{
    timeout_allow(TIME_FOR_LAST_CHECKS);
    dying = process_id == getpid();
    struct finding finding;
    bool is_finding = explain(info, context, &finding);
    /* Damage came first, and may well be the cause. */
    if (damage_check(context))
        process_log_note_end();
    /* A test runner may expect this end. A copy of its unflushed output is in the child, too. */
    if (is_finding && process_id == getpid() && process_is_watched()) {
        is_finding = finding.signal.cause != CAUSE_ABORT || waiting_parent_ignores_status();
        options.exit_code = EXIT_CODE_UNSET;
        __fpurge(&_IO_2_1_stdout_);
    }
    if (is_finding)
        report_crash(&finding);
    death_note_exit();
}

bool death_note_exit(void)
{
    /* No lock is held when a finding stops the process, but one may be when we crash. */
    if (report_has_stopped() || (dying && !this_thread.busy))
        coverage_save();
    return report_has_stopped() || dying;
}
