#include "cli/results/results.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/report/formats.h"
#include "cli/results/junit.h"
#include "cli/untrusted.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Findings and verdicts; and the verdicts alone, as students see them and with their seconds. */
static json_t *lines, *verdicts;
static const char *notice;

static bool write_json_lines(FILE *file, const char *suite)
{
    (void)suite;
    bool written = true;
    for (size_t i = 0; i < json_array_size(lines); i++)
        written &= json_dumpf(json_array_get(lines, i), file, SCORE_JSON_FLAGS) == 0 &&
                   fputc('\n', file) != EOF;
    return written;
}

static bool write_junit(FILE *file, const char *suite)
{
    return junit_write(file, suite, verdicts);
}

static bool write_gradescope(FILE *file, const char *suite)
{
    (void)suite;
    json_t *tests = json_array();
    for (size_t i = 0; i < json_array_size(verdicts); i++) {
        const json_t *verdict = json_array_get(verdicts, i);
        struct score score = verdict_score(verdict);
        json_array_append_new(
            tests, json_pack("{ss so so ss ss}", "name", finding_string(verdict, "test"), "score",
                             score_json(score.got), "max_score", score_json(score.most), "status",
                             verdict_is(verdict, "passed") ? "passed" : "failed", "output",
                             finding_string(verdict, "output")));
    }
    json_t *whole = json_pack("{so}", "tests", tests);
    bool written =
        json_dumpf(whole, file, JSON_INDENT(2) | SCORE_JSON_FLAGS) == 0 && fputc('\n', file) != EOF;
    json_decref(whole);
    return written;
}

static bool write_marks(FILE *file, const char *suite, format_printer *print)
{
    struct inputs submissions = {.notice = notice};
    if (json_array_size(lines) > 0)
        inputs_add_lines(&submissions, suite, lines);
    print(file, submissions);
    inputs_free(submissions);
    return !ferror(file);
}

static bool write_csv(FILE *file, const char *suite)
{
    return write_marks(file, suite, format_csv);
}

static bool write_html(FILE *file, const char *suite)
{
    return write_marks(file, suite, format_html);
}

enum { FORMAT_JSON, FORMAT_JUNIT, FORMAT_GRADESCOPE, FORMAT_CSV, FORMAT_HTML };

static struct format {
    const char *flag;
    bool (*write)(FILE *file, const char *suite);
    void (*prepare)(void);
    const char *path;
} formats[] = {
    [FORMAT_JSON] = {"--json", .write = write_json_lines},
    [FORMAT_JUNIT] = {"--junit", .write = write_junit, .prepare = junit_prepare},
    [FORMAT_GRADESCOPE] = {"--gradescope", .write = write_gradescope},
    [FORMAT_CSV] = {"--csv", .write = write_csv},
    [FORMAT_HTML] = {"--html", .write = write_html},
};

static bool take_flag(const char *word, size_t first, size_t last)
{
    for (size_t i = first; i <= last; i++)
        if (flag_take_value(word, formats[i].flag, "FILE", &formats[i].path))
            return true;
    return false;
}

bool results_take_flag(const char *word)
{
    return take_flag(word, FORMAT_JSON, FORMAT_GRADESCOPE);
}

bool results_take_marks_flag(const char *word)
{
    return take_flag(word, FORMAT_CSV, FORMAT_HTML);
}

bool results_are_for_one(void)
{
    return formats[FORMAT_GRADESCOPE].path != NULL;
}

void results_set_notice(const char *sentence)
{
    notice = sentence;
}

/* With no suite, it only empties them. */
static void write_each(const char *suite)
{
    fflush(NULL);
    for (const struct format *format = formats; format != formats + COUNT_OF(formats); format++) {
        if (format->path == NULL)
            continue;
        FILE *file = fopen(format->path, "we");
        if (file == NULL || (suite != NULL && !format->write(file, suite)) || fclose(file) != 0)
            give_up(STATUS_BAD_USAGE, _("cannot write the %s file %s: %s"), format->flag,
                    format->path, strerror(errno));
    }
}

void results_refuse_overwrite(const char *input)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        flag_refuse_overwrite(formats[i].flag, formats[i].path, input);
}

void results_begin(void)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].path != NULL && formats[i].prepare != NULL)
            formats[i].prepare();
        for (size_t j = 0; j < i && formats[i].path != NULL; j++)
            if (formats[j].path != NULL && strcmp(formats[i].path, formats[j].path) == 0)
                give_up(STATUS_BAD_USAGE, _("%s and %s both name %s. Give each a file of its own"),
                        formats[j].flag, formats[i].flag, formats[i].path);
    }
    write_each(NULL);
    lines = json_array();
    verdicts = json_array();
}

void results_add_run(json_t *run, double seconds)
{
    json_t *verdict = verdict_for_student(json_array_get(run, json_array_size(run) - 1));
    json_object_set_new(verdict, "seconds", json_real(seconds));
    json_array_append_new(verdicts, verdict);
    json_array_extend(lines, run);
    json_decref(run);
}

void results_write(const char *suite)
{
    char *name = escaped_text(suite, strlen(suite));
    write_each(name);
    free(name);
}
