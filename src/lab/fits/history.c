#include "lab/fits/history.h"

#include "cli/complain.h"
#include "cli/launch.h"
#include "lab/arena/journal.h"
#include "lab/shell/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 1024 };

static void add(struct call_history *history, struct event event)
{
    if (history->count == history->capacity) {
        history->capacity = max_size(2 * history->capacity, FIRST_CAPACITY);
        history->events = resized(history->events, history->capacity, sizeof event);
    }
    history->events[history->count++] = event;
}

/* The script really runs, because only that can tell which block an offset names. */
struct call_history history_of_script(const char *path)
{
    struct call_history history = {0};
    struct script script;
    struct session session;
    script_open(&script, path);
    session_open(&session, &script);
    for (struct operation operation; script_next(&script, &operation);) {
        struct effect effect = session_apply(&session, &operation);
        if (effect.allocated != 0 || effect.freed != 0 || operation.verb == VERB_INIT)
            add(&history, (struct event){effect.allocated, effect.freed, .size = effect.size});
    }
    session_close(&session);
    script_close(&script);
    if (script.mistakes > 0 || session.findings > 0)
        exit(STATUS_BAD_USAGE);
    return history;
}

/* The program reaches the file through our descriptor, so nothing is left however we end. */
static char *path_to(FILE *file)
{
    if (file == NULL)
        give_up(STATUS_CANNOT_RUN, _("cannot make a temporary file: %s"), strerror(errno));
    return formatted("/proc/%d/fd/%d", getpid(), fileno(file));
}

static void record(struct program program, FILE *events, FILE *journal)
{
    char *path = path_to(events);
    char *journal_path = path_to(journal);
    pid_t child = fork();
    if (child == 0) {
        fclose(events);
        fclose(journal);
        launch_set(VARIABLE_JOURNAL, journal_path);
        dup2(STDERR_FILENO, STDOUT_FILENO);
        options.arena = 0;
        options.leaks = LEAKS_OFF;
        launch(program, path);
    }
    free(path);
    free(journal_path);
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child)
        give_up(STATUS_CANNOT_RUN, _("cannot run %s: %s"), program.words[0], strerror(errno));
    if (WIFSIGNALED(status))
        complain(_("%s ended with signal %d; these are its calls until then"), program.words[0],
                 WTERMSIG(status));
    else if (status != 0)
        complain(_("%s ended with status %d; these are its calls until then"), program.words[0],
                 WEXITSTATUS(status));
}

static struct call_history read_events(FILE *file)
{
    struct call_history history = {0};
    for (struct event event; fread(&event, sizeof event, 1, file) == 1;) {
        /* Numbers start again after an exec, which has thrown the old heap away. */
        if (event.allocated == 1)
            history.count = 0;
        if (event.allocated == 0 && event.freed == 0)
            history.arena_bytes = max_size(history.arena_bytes, event.size);
        add(&history, event);
    }
    fclose(file);
    return history;
}

/* A client of mem.h or mymalloc.h calls malloc only by the way, as printf does. */
struct call_history history_of_program(char **words)
{
    FILE *events = tmpfile();
    FILE *journal = tmpfile();
    record(program_find(words), events, journal);
    struct call_history history = read_events(journal);
    if (history.count > 0 && history.events[0].allocated != 0) {
        complain(_("these are the program's calls of mem_alloc or mymalloc, and not of malloc"));
        fclose(events);
        return history;
    }
    free(history.events);
    return read_events(events);
}
