#include "cli/launch.h"

#include "base/options.h"
#include "base/private_variables.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void set_variable(const char *name, const char *value)
{
    if ((value != NULL && value[0] != '\0' ? setenv(name, value, 1) : unsetenv(name)) != 0)
        give_up(STATUS_CANNOT_RUN, "cannot set %s: %s", name, strerror(errno));
}

/* Ours goes first, so that its malloc is the one that is found. */
static void preload_library(void)
{
    const char *others = getenv("LD_PRELOAD");
    char *list = formatted("%s/" LIBRARY_FILE "%s%s", home_libraries(" :$"),
                           others != NULL ? ":" : "", others != NULL ? others : "");
    set_variable("LD_PRELOAD", list);
    free(list);
}

/* A child that was built with AddressSanitizer refuses to start behind a preloaded library. */
static void let_sanitized_children_start(void)
{
    const char *theirs = getenv("ASAN_OPTIONS");
    char *list = formatted("verify_asan_link_order=0%s%s", theirs != NULL ? ":" : "",
                           theirs != NULL ? theirs : "");
    set_variable("ASAN_OPTIONS", list);
    free(list);
}

void launch(struct program program, const char *events)
{
    /* Every byte of a path may need an escape. */
    static char buffer[2 * sizeof options];
    struct text text = TEXT_OVER(buffer);
    options_load();
    options_write(&options, &text);
    set_variable(VARIABLE_OPTIONS, buffer);
    text = TEXT_OVER(buffer);
    text_format(&text, "%d", getpid());
    set_variable(VARIABLE_LAUNCHED, buffer);
    set_variable(VARIABLE_EVENTS, events);
    if (!program.holds_library) {
        preload_library();
        let_sanitized_children_start();
    }

    /* Unlike execv, this gives a script with no first line to the shell. */
    execvp(program.path, program.words);
    if (errno == ENOENT)
        give_up(STATUS_NOT_FOUND, "%s needs a loader that this machine lacks. Rebuild it here",
                program.words[0]);
    give_up(STATUS_CANNOT_RUN, "%s: %s", program.words[0], strerror(errno));
}
