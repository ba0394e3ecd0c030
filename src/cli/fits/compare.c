#include "cli/fits/compare.h"

#include "cli/complain.h"
#include "cli/fits/replay.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static struct chart chart;

static void replay_each(const struct history *history)
{
    for (enum fit_policy fit = FIT_FIRST; fit <= FIT_WORST; fit++)
        replay(history, fit, chart.arena_bytes, chart.scale, &chart.panels[fit]);
}

/* The panels share one scale, the largest footprint, so drawing takes a second replay. */
static void draw(const struct history *history, const char *path)
{
    chart.scale = 1;
    for (size_t i = 0; i < POLICY_COUNT; i++)
        chart.scale = max_size(chart.scale, (size_t)chart.panels[i].measures.footprint);
    FILE *stream = fopen(path, "w");
    if (stream != NULL) {
        replay_each(history);
        chart_write(&chart, stream);
    }
    if (stream == NULL || ferror(stream) || fclose(stream) != 0)
        give_up(EXIT_FAILURE, "cannot write %s: %s", path, strerror(errno));
}

void compare_policies(const struct history *history, const char *subject, size_t arena_bytes,
                      const char *svg_path)
{
    chart.subject = subject;
    chart.calls = history->count;
    chart.arena_bytes = arena_bytes;
    replay_each(history);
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
