#include "cli/results/results.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/results/inert.h"
#include "cli/results/junit.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static struct result *results;
static size_t count;

static bool write_json_lines(FILE *file, const char *suite)
{
    (void)suite;
    bool written = true;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < json_array_size(results[i].lines); j++)
            written &= json_dumpf(json_array_get(results[i].lines, j), file, 0) == 0 &&
                       fputc('\n', file) != EOF;
    return written;
}

static bool write_junit(FILE *file, const char *suite)
{
    return junit_write(file, suite, results, count);
}

static bool write_gradescope(FILE *file, const char *suite)
{
    (void)suite;
    json_t *tests = json_array();
    for (const struct result *each = results; each != results + count; each++)
        json_array_append_new(tests, json_pack("{ss si si ss ss}", "name", each->name, "score",
                                               each->passed, "max_score", 1, "status",
                                               each->passed ? "passed" : "failed", "output",
                                               each->output));
    json_t *whole = json_pack("{so}", "tests", tests);
    bool written = json_dumpf(whole, file, JSON_INDENT(2)) == 0 && fputc('\n', file) != EOF;
    json_decref(whole);
    return written;
}

static struct format {
    const char *flag;
    bool (*write)(FILE *file, const char *suite);
    void (*prepare)(void);
    const char *path;
} formats[] = {
    {"--json", .write = write_json_lines},
    {"--junit", .write = write_junit, .prepare = junit_prepare},
    {"--gradescope", .write = write_gradescope},
};

bool results_take_flag(const char *word)
{
    size_t length = strcspn(word, "=");
    for (struct format *format = formats; format != formats + COUNT_OF(formats); format++) {
        if (length != strlen(format->flag) || memcmp(word, format->flag, length) != 0)
            continue;
        if (word[length] == '\0' || word[length + 1] == '\0')
            give_up(STATUS_BAD_USAGE, "%s: it needs a file, as in %s=FILE", word, format->flag);
        format->path = word + length + 1;
        return true;
    }
    return false;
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
            give_up(STATUS_BAD_USAGE, "cannot write the %s file %s: %s", format->flag, format->path,
                    strerror(errno));
    }
}

void results_spare(const char *input)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        flag_spare_input(formats[i].flag, formats[i].path, input);
}

void results_begin(void)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i].path != NULL && formats[i].prepare != NULL)
            formats[i].prepare();
        for (size_t j = 0; j < i && formats[i].path != NULL; j++)
            if (formats[j].path != NULL && strcmp(formats[i].path, formats[j].path) == 0)
                give_up(STATUS_BAD_USAGE, "%s and %s both name %s. Give each a file of its own",
                        formats[j].flag, formats[i].flag, formats[i].path);
    }
    write_each(NULL);
}

static char *inert_copy(const char *string)
{
    return string != NULL ? inert_text(string, strlen(string)) : inert_text("", 0);
}

void results_add(struct result result)
{
    results = resized(results, count + 1, sizeof result);
    result.name = inert_copy(result.name);
    result.reason = inert_copy(result.reason);
    result.output = inert_copy(result.output);
    results[count++] = result;
}

void results_write(const char *suite)
{
    char *name = inert_copy(suite);
    write_each(name);
    free(name);
}
