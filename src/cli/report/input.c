#include "cli/report/input.h"

#include "cli/complain.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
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
        complain("%s:%zu: this line is skipped: %s", reading->input.name, reading->line, cause);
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
    for (const char *stop = reading->next + count; reading->next < stop; reading->next++) {
        bool before_feed = reading->next + 1 < reading->end && reading->next[1] == '\n';
        reading->line += *reading->next == '\n' || (*reading->next == '\r' && !before_feed);
    }
}

/* Files that were joined have a byte-order mark in the middle. */
static bool skip_blanks(struct reading *reading)
{
    static const char mark[] = "\xEF\xBB\xBF";
    while (reading->next < reading->end) {
        if (reading->end - reading->next >= 3 && memcmp(reading->next, mark, 3) == 0)
            advance(reading, 3);
        else if (isspace((unsigned char)*reading->next))
            advance(reading, 1);
        else
            return true;
    }
    return false;
}

static void read_value(struct reading *reading)
{
    json_error_t error;
    size_t left = min_size((size_t)(reading->end - reading->next), INT_MAX);
    json_t *value = json_loadb(reading->next, left, JSON_DISABLE_EOF_CHECK, &error);
    if (value == NULL) {
        char *cause = formatted("it is not JSON (%s)", error.text);
        refuse(reading, cause);
        free(cause);
        while (reading->next < reading->end && *reading->next != '\n' && *reading->next != '\r')
            reading->next++;
        return;
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        take(reading, json_array_get(value, i));
    if (!json_is_array(value))
        take(reading, value);
    json_decref(value);
    advance(reading, (size_t)error.position);
}

/* PowerShell saves what a command prints as UTF-16. NULL for any other text. */
static char *from_utf16(const char *bytes, size_t *size)
{
    if (*size < 2)
        return NULL;
    bool little = memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "{", 2) == 0;
    bool big = memcmp(bytes, "\xFE\xFF", 2) == 0 || memcmp(bytes, "\0{", 2) == 0;
    iconv_t converter = iconv_open("UTF-8", little ? "UTF-16LE" : "UTF-16BE");
    if (converter == (iconv_t)-1)
        return NULL;
    size_t left = *size, room = 2 * *size;
    char *converted = little || big ? allocated(room) : NULL, *to = converted,
         *from = (char *)bytes;
    if (converted != NULL && iconv(converter, &from, &left, &to, &room) != (size_t)-1) {
        *size = (size_t)(to - converted);
    } else {
        free(converted);
        converted = NULL;
    }
    iconv_close(converter);
    return converted;
}

struct input input_parse(const char *name, const char *bytes, size_t size)
{
    char *converted = from_utf16(bytes, &size);
    const char *text = converted ?: bytes;
    struct reading reading = {
        .input.name = inert_copy(name, strlen(name)), .next = text, .end = text + size, .line = 1};
    while (skip_blanks(&reading))
        read_value(&reading);
    if (reading.complaints > COMPLAINT_LIMIT)
        complain("%s: %zu more lines are skipped", name, reading.complaints - COMPLAINT_LIMIT);
    free(converted);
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
        complain("%s: %s%s", path, strerror(errno),
                 errno == ENOENT ? ". A program that has no finding writes no file" : "");
    struct input input = input_parse(standard ? "standard input" : path, bytes, size);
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
