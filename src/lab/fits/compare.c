#include "lab/fits/compare.h"

#include "cli/complain.h"
#include "lab/fits/chart.h"
#include "lab/fits/replay.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static struct chart chart;

static void replay_each(const struct history *history, size_t scale)
{
    for (enum fit_policy fit = FIT_FIRST; fit <= FIT_WORST; fit++)
        replay(history, fit, chart.arena_bytes, scale, &chart.panels[fit]);
}

/* The panels share one scale, the largest footprint, so drawing takes a second replay. To see
 * why a request failed, one has to see the whole arena. */
static void draw(const struct history *history, const char *path)
{
    size_t scale = 1;
    for (size_t i = 0; i < POLICY_COUNT; i++) {
        const struct measures *measures = &chart.panels[i].measures;
        scale = max_size(scale,
                         measures->failures > 0 ? chart.arena_bytes : (size_t)measures->footprint);
    }
    FILE *stream = fopen(path, "w");
    if (stream != NULL) {
        replay_each(history, scale);
        chart_write(&chart, stream);
    }
    if (stream == NULL || ferror(stream) || fclose(stream) != 0)
        give_up(EXIT_FAILURE, "cannot write %s: %s", path, strerror(errno));
}

void compare_policies(const struct history *history, const char *subject, size_t arena_bytes,
                      const char *svg_path)
{
    chart.subject = subject;
    chart.arena_bytes = arena_bytes;
    replay_each(history, 0);
    struct measures columns[POLICY_COUNT];
    for (size_t i = 0; i < POLICY_COUNT; i++)
        columns[i] = chart.panels[i].measures;
    printf("%zu call%s in an arena of %zu bytes\n\n", COUNTED(history->count), arena_bytes);
    measures_print(columns, policy_names, POLICY_COUNT);
    if (fflush(stdout) != 0)
        give_up(EXIT_FAILURE, "cannot write the output: %s", strerror(errno));
    if (svg_path != NULL)
        draw(history, svg_path);
}
