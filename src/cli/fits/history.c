#include "cli/fits/history.h"

#include "cli/complain.h"
#include "cli/launch.h"
#include "cli/shell/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 1024 };

static void add(struct history *history, struct event event)
{
    if (history->count == history->capacity) {
        history->capacity = max_size(2 * history->capacity, FIRST_CAPACITY);
        history->events = reallocarray(history->events, history->capacity, sizeof event);
        if (history->events == NULL)
            give_up(EXIT_FAILURE, "there is no memory for more than %zu calls", history->count);
    }
    history->events[history->count++] = event;
}

/* The script really runs, because only that can tell which block an offset names. */
struct history history_of_script(const char *path)
{
    struct history history = {0};
    struct script script;
    struct session session;
    script_open(&script, path);
    session_open(&session, &script);
    uint32_t forgotten = 0;
    for (struct order order; script_next(&script, &order);) {
        struct effect effect = session_apply(&session, &order);
        for (; order.verb == VERB_INIT && forgotten < session.block_count; forgotten++)
            add(&history, (struct event){.released = forgotten + 1});
        if (effect.allocated != 0 || effect.released != 0)
            add(&history, (struct event){effect.allocated, effect.released, .size = effect.size});
    }
    session_close(&session);
    script_close(&script);
    if (script.mistakes > 0 || session.findings > 0)
        exit(STATUS_BAD_USAGE);
    return history;
}

/* The program reaches the file through our descriptor, so nothing is left however we end. */
static void record(struct program program, FILE *events)
{
    char *path = formatted("/proc/%d/fd/%d", getpid(), fileno(events));
    pid_t child = fork();
    if (child == 0) {
        fclose(events);
        dup2(STDERR_FILENO, STDOUT_FILENO);
        options.arena = 0;
        options.leaks = LEAKS_OFF;
        launch(program, path);
    }
    free(path);
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child)
        give_up(STATUS_CANNOT_RUN, "cannot run %s: %s", program.words[0], strerror(errno));
    if (status != 0)
        complain("%s ended with %s %d; these are its calls until then", program.words[0],
                 WIFEXITED(status) ? "status" : "signal",
                 WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
}

struct history history_of_program(char **words)
{
    struct program program = program_find(words);
    FILE *events = tmpfile();
    if (events == NULL)
        give_up(STATUS_CANNOT_RUN, "cannot make a temporary file: %s", strerror(errno));
    record(program, events);
    struct history history = {0};
    for (struct event event; fread(&event, sizeof event, 1, events) == 1;) {
        /* Numbers start again after an exec, which has thrown the old heap away. */
        if (event.allocated == 1)
            history.count = 0;
        add(&history, event);
    }
    fclose(events);
    return history;
}
