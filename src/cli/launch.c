#include "cli/launch.h"

#include "base/options.h"
#include "base/private_variables.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

void launch_set(const char *name, const char *value)
{
    if ((value != NULL && value[0] != '\0' ? setenv(name, value, 1) : unsetenv(name)) != 0)
        give_up(STATUS_CANNOT_RUN, _("cannot set %s: %s"), name, strerror(errno));
}

/* Ours goes first, so that its malloc is the one that is found. */
static void preload_library(void)
{
    const char *others = getenv("LD_PRELOAD");
    char *list = formatted("%s/" LIBRARY_FILE "%s%s", home_libraries(" :$"),
                           others != NULL ? ":" : "", others != NULL ? others : "");
    launch_set("LD_PRELOAD", list);
    free(list);
}

/* A child that was built with AddressSanitizer refuses to start behind a preloaded library. */
static void let_sanitized_children_start(void)
{
    const char *theirs = getenv("ASAN_OPTIONS");
    char *list = formatted("verify_asan_link_order=0%s%s", theirs != NULL ? ":" : "",
                           theirs != NULL ? theirs : "");
    launch_set("ASAN_OPTIONS", list);
    free(list);
}

static void set_deadline(void)
{
    enum { NANO = 1000 * 1000 * 1000 };
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    char *deadline =
        formatted("%" PRId64, ((int64_t)now.tv_sec + options.timeout) * NANO + now.tv_nsec);
    launch_set(VARIABLE_DEADLINE, options.timeout != 0 ? deadline : NULL);
    free(deadline);
}

void launch(struct program program, const char *events)
{
    /* Every byte of a path may need an escape. */
    static char buffer[2 * sizeof options];
    struct text text = TEXT_OVER(buffer);
    options_load();
    options_write(&options, &text);
    launch_set(VARIABLE_OPTIONS, buffer);
    text = TEXT_OVER(buffer);
    text_format(&text, "%d:%s", getpid(), program.path);
    launch_set(VARIABLE_LAUNCHED, buffer);
    if (events != NULL)
        launch_set(VARIABLE_EVENTS, events);
    set_deadline();
    if (!program.holds_library) {
        preload_library();
        let_sanitized_children_start();
    }

    /* Unlike execv, this gives a script with no first line to the shell. */
    execvp(program.path, program.words);
    if (errno == ENOENT)
        give_up(STATUS_NOT_FOUND, _("%s needs a loader that this machine lacks. Rebuild it here"),
                program.words[0]);
    give_up(STATUS_CANNOT_RUN, "%s: %s", program.words[0], strerror(errno));
}
