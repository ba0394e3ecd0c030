#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "lab/fits/chart.h"
#include "lab/fits/replay.h"
#include "lab/shell/session.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define SVG_FLAG "--svg="

static const char usage[] = N_(
    "Usage: heapguard fits [--arena=SIZE] [--svg=FILE] SCRIPT\n"
    "       heapguard fits [--arena=SIZE] [--svg=FILE] -- PROGRAM [ARGUMENT]...\n"
    "Replays a script of heapguard shell, or the allocations of a program, under first, best and\n"
    "worst fit, and compares them.\n\n"
    "  --arena=SIZE  128000 for a script. For a program, the arena that it has, if it calls\n"
    "                mem_alloc or mymalloc; and otherwise twice what it needs at its peak\n"
    "  --svg=FILE    also draw each arena over time\n");

struct fits_arguments {
    const char *script, *svg;
    char **program;
};

static struct fits_arguments read_request(char **word)
{
    struct fits_arguments request = {0};
    for (; *word != NULL && strcmp(*word, "--") != 0; word++) {
        if (flag_is_help(*word))
            exit(fputs(_(usage), stdout) < 0);
        if (starts_with(*word, SVG_FLAG))
            request.svg = *word + strlen(SVG_FLAG);
        else if (strcmp(*word, "--svg") == 0)
            give_up(STATUS_BAD_USAGE, _("--svg needs a file, as in --svg=arenas.svg"));
        else if (session_take_flag(*word, usage))
            continue;
        else if (request.script == NULL)
            request.script = *word;
        else
            give_up(STATUS_BAD_USAGE,
                    _("fits takes one script. To run a program, put -- before it"));
    }
    request.program = *word != NULL && word[1] != NULL ? word + 1 : NULL;
    if ((request.script == NULL) == (request.program == NULL))
        give_up(STATUS_BAD_USAGE, _("fits needs either a script, or -- and a program"));
    return request;
}

static struct chart chart;

static void replay_each(const struct call_history *history, size_t scale)
{
    for (enum fit_policy fit = FIT_FIRST; fit <= FIT_WORST; fit++)
        replay(history, fit, chart.arena_bytes, scale, &chart.panels[fit]);
}

/* The panels share one scale, the largest footprint, so drawing takes a second replay. To see
 * why a request failed, one has to see the whole arena. */
static void draw(const struct call_history *history, const char *path)
{
    size_t scale = 1;
    for (size_t i = 0; i < POLICY_COUNT; i++) {
        const struct measures *measures = &chart.panels[i].measures;
        scale = max_size(scale, measures->of[MEASURE_FAILURES] > 0
                                    ? chart.arena_bytes
                                    : (size_t)measures->of[MEASURE_FOOTPRINT]);
    }
    FILE *stream = fopen(path, "w");
    if (stream != NULL) {
        replay_each(history, scale);
        chart_write(&chart, stream);
    }
    if (stream == NULL || ferror(stream) || fclose(stream) != 0)
        give_up(EXIT_FAILURE, _("cannot write %s: %s"), path, strerror(errno));
}

static void compare_policies(const struct call_history *history, const char *svg_path)
{
    replay_each(history, 0);
    struct measures columns[POLICY_COUNT];
    for (size_t i = 0; i < POLICY_COUNT; i++)
        columns[i] = chart.panels[i].measures;
    printf(ngettext("%zu call in an arena of %zu bytes\n\n",
                    "%zu calls in an arena of %zu bytes\n\n", history->count),
           history->count, chart.arena_bytes);
    measures_print(columns, policy_names, POLICY_COUNT);
    if (fflush(stdout) != 0)
        give_up(EXIT_FAILURE, _("cannot write the output: %s"), strerror(errno));
    if (svg_path != NULL)
        draw(history, svg_path);
}

int command_fits(int argc, char **argv)
{
    (void)argc;
    struct fits_arguments request = read_request(argv + 1);
    options_load();
    const char *subject = request.program != NULL ? request.program[0] : request.script;
    flag_refuse_overwrite("--svg", request.svg, subject);
    struct call_history history = request.program != NULL ? history_of_program(request.program)
                                                          : history_of_script(request.script);
    if (history.count == 0)
        give_up(STATUS_BAD_USAGE, _("%s allocates nothing, so there is nothing to replay"),
                subject);
    chart.subject = subject;
    chart.arena_bytes = arena_bytes_from_options();
    if (request.program != NULL && options.arena == 0)
        chart.arena_bytes =
            history.arena_bytes != 0 ? history.arena_bytes : replay_ample_bytes(&history);
    compare_policies(&history, request.svg);
    free(history.events);
    return EXIT_SUCCESS;
}
