#include "cli/report/input.h"

#include "cli/complain.h"
#include "cli/untrusted.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COMPLAINT_LIMIT = 20 };

struct reading {
    struct input input;
    const char *next, *end;
    size_t line, complaints, capacity;
};

static void refuse(struct reading *reading, const char *cause)
{
    reading->input.damaged = true;
    if (++reading->complaints <= COMPLAINT_LIMIT)
        complain(_("%s:%zu: this line is skipped: %s"), reading->input.name, reading->line, cause);
}

static void take(struct reading *reading, const json_t *finding)
{
    /* The file of `heapguard grade` also has a line for each run. */
    struct input *input = &reading->input;
    const json_t *verdict = json_object_get(finding, "verdict");
    if (verdict != NULL && json_object_get(finding, "kind") == NULL) {
        input->tests++;
        input->failed_tests += strcmp(json_string_value(verdict) ?: "", "passed") != 0;
        return;
    }
    if (input->count == reading->capacity) {
        reading->capacity = 2 * reading->capacity + 1;
        input->records = resized(input->records, reading->capacity, sizeof *input->records);
    }
    const char *problem = record_read(&input->records[input->count], finding);
    if (problem != NULL)
        refuse(reading, problem);
    else
        input->count++;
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

struct input input_parse(const char *name, const char *bytes, size_t size)
{
    struct text text = decode_text(allocated(DECODED_SIZE(size)), bytes, size);
    struct reading reading = {.input.name = escaped_line(name, strlen(name)),
                              .next = text.bytes,
                              .end = text.bytes + text.length,
                              .line = 1};
    while (skip_blanks(&reading))
        read_value(&reading);
    size_t more = reading.complaints - min_size(reading.complaints, COMPLAINT_LIMIT);
    if (more > 0)
        complain(ngettext("%s: %zu more line is skipped", "%s: %zu more lines are skipped", more),
                 name, more);
    free(text.bytes);
    return reading.input;
}

struct input input_read(const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    FILE *file = standard ? stdin : fopen(path, "re");
    char *bytes = allocated(0);
    size_t size = 0;
    for (size_t room = BUFSIZ; file != NULL && !feof(file) && !ferror(file); room *= 2) {
        bytes = resized(bytes, size + room, 1);
        size += fread(bytes + size, 1, room, file);
    }
    bool failed = file == NULL || ferror(file);
    if (failed)
        complain(errno == ENOENT ? _("%s: %s. A program that has no finding writes no file")
                                 : "%s: %s",
                 path, strerror(errno));
    struct input input = input_parse(standard ? _("standard input") : path, bytes, size);
    input.damaged |= failed;
    if (file != NULL && !standard)
        fclose(file);
    free(bytes);
    return input;
}

void input_free(struct input *input)
{
    for (size_t i = 0; i < input->count; i++)
        record_free(&input->records[i]);
    free(input->records);
    free(input->name);
}
