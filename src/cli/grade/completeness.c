/* The submission is every program of the run that is not the system's. A teacher's script may
 * start it, and it may start tools and kill its own children. */
#include "cli/grade/completeness.h"

#include "base/private_variables.h"
#include "cli/complain.h"
#include "runtime/trace/modules.h"

#include <stdlib.h>

struct process_log {
    size_t tools, submissions, rebuilt, with_all_checks;
    pid_t unfinished; /* the outermost process of the submission, until its last checks */
    char *unchecked;
    /* Each exec or spawn after which nothing more was heard of the process. */
    struct process_log_entry *vanished;
    size_t vanished_count;
};

/* With orphans about, one that starts late may be a child that outlived its parent. */
static void note_start(struct process_log *log, const struct process_log_entry *entry, bool orphans)
{
    if (entry->facts & PROCESS_LOG_SYSTEM) {
        log->tools++;
        return;
    }
    if (log->unfinished == 0 && (log->submissions == 0 || !orphans))
        log->unfinished = entry->pid;
    log->submissions++;
    log->rebuilt += (entry->facts & PROCESS_LOG_REBUILT) != 0;
    log->with_all_checks += (entry->facts & PROCESS_LOG_ALL_CHECKS) != 0;
    if (entry->facts & PROCESS_LOG_OTHER_MALLOC && log->unchecked == NULL)
        log->unchecked = formatted(_("%s has a malloc of its own"), entry->program);
}

static void note(struct process_log *log, const struct process_log_entry *entry, bool orphans)
{
    bool was_in_exec = false;
    for (size_t i = log->vanished_count; i-- > 0 && !was_in_exec;) {
        was_in_exec = log->vanished[i].pid == entry->pid;
        if (was_in_exec)
            log->vanished[i] = log->vanished[--log->vanished_count];
    }
    bool is_over =
        entry->step == PROCESS_LOG_END || (entry->step == PROCESS_LOG_START && was_in_exec);
    if (is_over && entry->pid == log->unfinished)
        log->unfinished = 0;
    if (entry->step == PROCESS_LOG_START)
        note_start(log, entry, orphans);
    if (entry->step == PROCESS_LOG_EXEC || entry->step == PROCESS_LOG_SPAWN) {
        log->vanished = resized(log->vanished, log->vanished_count + 1, sizeof *entry);
        log->vanished[log->vanished_count++] = *entry;
    }
}

static bool is_a_tool(const char *name)
{
    char *found = program_search(name);
    char *path = found != NULL ? realpath(found, NULL) : NULL;
    bool is_system = path != NULL && module_is_system(path);
    free(path);
    free(found);
    return is_system;
}

/* NULL if that does not matter. A program that could have been checked was killed as it started. */
static char *why_it_vanished(const struct process_log *log, struct process_log_entry *exec)
{
    bool keeps_library = exec->facts & PROCESS_LOG_KEEPS_LIBRARY;
    if (is_a_tool(exec->program) && (log->submissions > 0 || keeps_library))
        return NULL;
    if (!keeps_library)
        return formatted(_("%s was started with an environment that leaves heapguard out"),
                         exec->program);
    return program_examine((char *[]){exec->program, NULL}).refusal;
}

static char *why_unchecked(const struct process_log *log, const struct run *run,
                           struct program program)
{
    char *why = log->unchecked;
    for (size_t i = 0; i < log->vanished_count && why == NULL; i++)
        why = why_it_vanished(log, &log->vanished[i]);
    if (why != NULL || log->submissions > 0)
        return why;
    if (log->tools == 0)
        return formatted(_("%s did not start with heapguard in it"), program.words[0]);
    /* A shell gives these for a program that it could not start. */
    bool lacked_program = run->ending == ENDED_BY_EXIT &&
                          (run->code == STATUS_CANNOT_RUN || run->code == STATUS_NOT_FOUND);
    return is_a_tool(program.path) && !lacked_program
               ? NULL
               : formatted(_("%s ran no compiled program but the system's own"), program.words[0]);
}

struct completeness completeness_read(const struct capture *capture, struct program program,
                                      enum checks required)
{
    struct process_log log = {0};
    for (struct process_log_entry entry; fread(&entry, sizeof entry, 1, capture->file) == 1;) {
        entry.program[sizeof entry.program - 1] = '\0';
        note(&log, &entry, capture->run.orphans > 0);
    }
    /* An exec has the last checks before it. */
    for (size_t i = 0; i < log.vanished_count; i++)
        if (log.vanished[i].step == PROCESS_LOG_EXEC && log.vanished[i].pid == log.unfinished)
            log.unfinished = 0;
    char *why = why_unchecked(&log, &capture->run, program);
    free(log.vanished);
    bool rebuilt = log.submissions > 0 && log.rebuilt == log.submissions;
    enum checks checks = why != NULL                             ? CHECKS_NONE
                         : !rebuilt                              ? CHECKS_HEAP
                         : log.with_all_checks < log.submissions ? CHECKS_REDUCED
                                                                 : CHECKS_ALL;
    if (why == NULL && checks < required)
        why = formatted(rebuilt
                            ? _("it was built with fewer checks than --require-all-checks asks for")
                            : _("it was not rebuilt with heapguard cc or heapguard build"));
    return (struct completeness){why, rebuilt, checks, log.submissions == 0, log.unfinished == 0};
}
