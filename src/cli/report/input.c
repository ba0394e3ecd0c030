#include "cli/report/input.h"

#include "cli/complain.h"
#include "cli/untrusted.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COMPLAINT_LIMIT = 20 };
/* The rest of a longer line is skipped, and if it goes on and on, the rest of its file. */
#define LONGEST_LINE (32 * MIB)
#define ENDLESS_LINE (256 * MIB)

struct reading {
    struct inputs *inputs;
    const char *name, *next, *end;
    size_t line, complaints;
};

static struct input *current(const struct reading *reading)
{
    return &reading->inputs->list[reading->inputs->count - 1];
}

/* Makes room for one more. */
static void *grown(void *array, size_t count, size_t size)
{
    return (count & (count - 1)) == 0 ? resized(array, 2 * count, size) : array;
}

static void start_input(struct inputs *inputs, const char *name)
{
    inputs->list = grown(inputs->list, inputs->count, sizeof *inputs->list);
    inputs->list[inputs->count++] = (struct input){.name = escaped_line(name, strlen(name))};
}

static void follow_submission(struct reading *reading, const char *submission)
{
    struct input *input = current(reading);
    char *name = escaped_line(submission, strlen(submission));
    if (name[0] != '\0' && strcmp(name, input->name) != 0) {
        if (input->count + input->test_count == 0 && !input->damaged)
            free(reading->inputs->list[--reading->inputs->count].name);
        start_input(reading->inputs, name);
    }
    free(name);
}

static void refuse(struct reading *reading, const char *cause)
{
    current(reading)->damaged = true;
    if (++reading->complaints <= COMPLAINT_LIMIT)
        complain(_("%s:%zu: this line is skipped: %s"), reading->name, reading->line, cause);
}

static void cut_out(char *text, const char *part)
{
    char *at = part != NULL ? strstr(text, part) : NULL;
    if (at != NULL)
        memmove(at, at + strlen(part), strlen(at) - strlen(part) + 1);
}

static void take_verdict(struct input *input, const json_t *verdict)
{
    const char *name = finding_string(verdict, "test"), *reason = finding_string(verdict, "reason");
    const char *details = finding_string(verdict, "output");
    struct test_result test = {escaped_line(name, strlen(name)),
                               escaped_line(reason, strlen(reason)),
                               escaped_text(details, strlen(details)),
                               verdict_is(verdict, "passed"),
                               verdict_score(verdict),
                               input->count,
                               input->count};
    size_t claimed = input->test_count > 0 ? input->tests[input->test_count - 1].end_record : 0;
    while (test.first_record > claimed && input->records[test.first_record - 1].has_test)
        cut_out(test.details, input->records[--test.first_record].report);
    size_t repeated = verdict_reason_line(verdict, test.details);
    memmove(test.details, test.details + repeated, strlen(test.details + repeated) + 1);
    input->tests = grown(input->tests, input->test_count, sizeof test);
    input->tests[input->test_count++] = test;
    input->failed_tests += !test.passed;
    score_add(&input->score, test.score);
}

static void take(struct reading *reading, const json_t *line)
{
    follow_submission(reading, finding_string(line, "submission"));
    struct input *input = current(reading);
    if (line_is_verdict(line)) {
        take_verdict(input, line);
        return;
    }
    input->records = grown(input->records, input->count, sizeof *input->records);
    const char *problem = record_from_json(&input->records[input->count], line);
    if (problem != NULL)
        refuse(reading, problem);
    else
        input->count++;
}

bool test_has_news(const struct test_result *test)
{
    return !test->passed || test->details[0] != '\0' || test->first_record < test->end_record;
}

static void advance(struct reading *reading, size_t count)
{
    for (const char *stop = reading->next + count; reading->next < stop; reading->next++)
        reading->line += *reading->next == '\n';
}

static bool skip_blanks(struct reading *reading)
{
    advance(reading, strspn(reading->next, " \t\n\v\f"));
    return reading->next < reading->end;
}

static void read_value(struct reading *reading)
{
    json_error_t error;
    size_t left = min_size((size_t)(reading->end - reading->next), INT_MAX);
    json_t *value = json_loadb(reading->next, left, JSON_DISABLE_EOF_CHECK, &error);
    if (value == NULL) {
        char *cause = formatted(_("it is not JSON (%s)"), error.text);
        refuse(reading, cause);
        free(cause);
        reading->next = memchr(reading->next, '\n', left) ?: reading->end;
        return;
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        take(reading, json_array_get(value, i));
    if (!json_is_array(value))
        take(reading, value);
    json_decref(value);
    advance(reading, (size_t)error.position);
}

void inputs_add_lines(struct inputs *inputs, const char *name, const json_t *lines)
{
    struct reading reading = {inputs, name, .line = 1};
    start_input(inputs, name);
    for (size_t i = 0; i < json_array_size(lines); i++)
        take(&reading, json_array_get(lines, i));
}

void inputs_add_bytes(struct inputs *inputs, const char *name, const char *bytes, size_t size)
{
    struct text text = decode_text(allocated(DECODED_SIZE(size)), bytes, size);
    struct reading reading = {inputs, name, text.bytes, text.bytes + text.length, .line = 1};
    start_input(inputs, name);
    while (skip_blanks(&reading))
        read_value(&reading);
    size_t more = reading.complaints - min_size(reading.complaints, COMPLAINT_LIMIT);
    if (more > 0)
        complain(ngettext("%s: %zu more line is skipped", "%s: %zu more lines are skipped", more),
                 name, more);
    free(text.bytes);
}

/* Leaves out the lines that are too long, and tells whether there was none. */
static bool read_lines(FILE *file, const char *name, struct text *text)
{
    bool whole = true;
    size_t length = 0, number = 1;
    for (int byte; length < ENDLESS_LINE && (byte = getc_unlocked(file)) != EOF;) {
        length = byte == '\n' || byte == '\r' ? 0 : length + 1;
        number += byte == '\n';
        if (length == LONGEST_LINE) {
            complain(_("%s:%zu: this line is skipped: it is longer than %zu MiB"), name, number,
                     LONGEST_LINE / MIB);
            text->length -= length - 1;
            whole = false;
        } else if (length < LONGEST_LINE) {
            text->bytes = grown(text->bytes, text->length, 1);
            text->bytes[text->length++] = (char)byte;
        }
    }
    if (length == ENDLESS_LINE)
        complain(_("%s: that line seems endless, so the rest of the file is skipped too"), name);
    return whole;
}

void inputs_add_file(struct inputs *inputs, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? _("standard input") : path;
    FILE *file = standard ? stdin : fopen(path, "re");
    struct text text = {.bytes = allocated(0)};
    bool whole = file != NULL && read_lines(file, name, &text);
    bool failed = file == NULL || ferror(file);
    if (failed)
        complain(errno == ENOENT ? _("%s: %s. A program that has no finding writes no file")
                                 : "%s: %s",
                 path, strerror(errno));
    inputs_add_bytes(inputs, name, text.bytes, text.length);
    inputs->list[inputs->count - 1].damaged |= failed || !whole;
    if (file != NULL && !standard)
        fclose(file);
    free(text.bytes);
}

void inputs_free(struct inputs inputs)
{
    for (struct input *input = inputs.list; input != inputs.list + inputs.count; input++) {
        for (size_t i = 0; i < input->count; i++)
            record_free(&input->records[i]);
        for (size_t i = 0; i < input->test_count; i++) {
            free(input->tests[i].name);
            free(input->tests[i].reason);
            free(input->tests[i].details);
        }
        free(input->records);
        free(input->tests);
        free(input->name);
    }
    free(inputs.list);
}
