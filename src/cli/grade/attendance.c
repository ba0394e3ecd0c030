/* The submission is every program of the run that is not the system's. A teacher's script may
 * start it, and it may start tools and kill its own children. */
#include "cli/grade/attendance.h"

#include "base/private_variables.h"
#include "cli/complain.h"
#include "runtime/trace/modules.h"

#include <stdlib.h>
#include <string.h>

struct roll {
    size_t tools, submissions, rebuilt;
    pid_t unfinished; /* the outermost process of the submission, until its last checks */
    char *unchecked;
    /* Each exec or spawn after which nothing more was heard of the process. */
    struct roll_entry *vanished;
    size_t vanished_count;
};

/* With strays about, one that starts late may be a child that outlived its parent. */
static void note_start(struct roll *roll, const struct roll_entry *entry, bool strays)
{
    if (entry->facts & ROLL_SYSTEM) {
        roll->tools++;
        return;
    }
    if (roll->unfinished == 0 && (roll->submissions == 0 || !strays))
        roll->unfinished = entry->pid;
    roll->submissions++;
    roll->rebuilt += (entry->facts & ROLL_REBUILT) != 0;
    if (entry->facts & ROLL_OTHER_MALLOC && roll->unchecked == NULL)
        roll->unchecked = formatted("%s has a malloc of its own", entry->program);
}

static void note(struct roll *roll, const struct roll_entry *entry, bool strays)
{
    bool was_in_exec = false;
    for (size_t i = roll->vanished_count; i-- > 0 && !was_in_exec;) {
        was_in_exec = roll->vanished[i].pid == entry->pid;
        if (was_in_exec)
            roll->vanished[i] = roll->vanished[--roll->vanished_count];
    }
    bool is_over = entry->step == ROLL_END || (entry->step == ROLL_START && was_in_exec);
    if (is_over && entry->pid == roll->unfinished)
        roll->unfinished = 0;
    if (entry->step == ROLL_START)
        note_start(roll, entry, strays);
    if (entry->step == ROLL_EXEC || entry->step == ROLL_SPAWN) {
        roll->vanished = resized(roll->vanished, roll->vanished_count + 1, sizeof *entry);
        roll->vanished[roll->vanished_count++] = *entry;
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
static char *why_it_vanished(const struct roll *roll, struct roll_entry *exec)
{
    bool keeps_library = exec->facts & ROLL_KEEPS_LIBRARY;
    if (is_a_tool(exec->program) && (roll->submissions > 0 || keeps_library))
        return NULL;
    if (!keeps_library)
        return formatted("%s was started with an environment that leaves heapguard out",
                         exec->program);
    return program_examine((char *[]){exec->program, NULL}).refusal;
}

static char *why_unchecked(const struct roll *roll, const struct run *run, struct program program)
{
    char *why = roll->unchecked;
    for (size_t i = 0; i < roll->vanished_count && why == NULL; i++)
        why = why_it_vanished(roll, &roll->vanished[i]);
    if (why != NULL || roll->submissions > 0)
        return why;
    if (roll->tools == 0)
        return formatted("%s did not start with heapguard in it", program.words[0]);
    /* A shell gives these for a program that it could not start. */
    bool lacked_program = run->ending == ENDED_BY_EXIT &&
                          (run->code == STATUS_CANNOT_RUN || run->code == STATUS_NOT_FOUND);
    return is_a_tool(program.path) && !lacked_program
               ? NULL
               : formatted("%s ran no compiled program but the system's own", program.words[0]);
}

struct attendance attendance_take(const struct checked *checked, struct program program)
{
    struct roll roll = {0};
    for (struct roll_entry entry; fread(&entry, sizeof entry, 1, checked->file) == 1;) {
        entry.program[sizeof entry.program - 1] = '\0';
        note(&roll, &entry, checked->run.strays > 0);
    }
    /* An exec has the last checks before it. */
    for (size_t i = 0; i < roll.vanished_count; i++)
        if (roll.vanished[i].step == ROLL_EXEC && roll.vanished[i].pid == roll.unfinished)
            roll.unfinished = 0;
    struct attendance attendance = {why_unchecked(&roll, &checked->run, program),
                                    roll.submissions > 0 && roll.rebuilt == roll.submissions,
                                    roll.submissions == 0, roll.unfinished == 0};
    free(roll.vanished);
    return attendance;
}
