/* The JSON is our own, with its members in a known order and every quote in a string escaped, so
 * a search for a member's name cannot go wrong. */
#include "cli/faults/relay.h"

#include "base/options.h"
#include "cli/complain.h"
#include "runtime/report/json.h"
#include "runtime/report/kinds.h"
#include "runtime/report/output.h"
#include "runtime/report/words.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

/* Reports that agree this far out from the fault read alike. */
enum { TELLING_FRAMES = 2 };

static void *given_anyway, *shown;

static struct text text_between(const char *start, const char *end)
{
    return (struct text){.bytes = (char *)start, .length = (size_t)(end - start)};
}

void relay_say(const char *format, ...)
{
    char buffer[2 * PATH_MAX];
    struct text line = TEXT_OVER(buffer);
    va_list arguments;
    va_start(arguments, format);
    text_add(&line, "heapguard: ");
    text_vformat(&line, format, arguments);
    text_add(&line, "\n");
    va_end(arguments);
    output_text(&line);
}

static int compare(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* Takes over `key`. */
static bool is_among(void **set, char *key, bool add)
{
    bool found = tfind(key, set, compare) != NULL;
    if (found || !add || tsearch(key, set, compare) == NULL)
        free(key);
    return found;
}

/* The kind, and up to `frames` frames of the stacks: unlike addresses, the same in every run. */
static char *key_of(const char *line, size_t frames)
{
    const char *message = strstr(line, "\"message\": ");
    const char *stacks = strstr(line, "\"stacks\": ");
    if (message == NULL || stacks == NULL)
        return formatted("%s", line);
    const char *hints = strstr(stacks, ", \"hints\": ");
    const char *end = hints != NULL ? hints : stacks + strlen(stacks) - 1;
    const char *at = stacks;
    while (frames-- > 0 && at != NULL)
        at = strstr(at + 1, "\"offset\": ");
    end = at != NULL ? strchrnul(at, '}') : end;
    return formatted("%.*s%.*s", (int)(message - line), line, (int)(end - stacks), stacks);
}

/* What follows our name, if `line` starts with that, maybe after a colour; or NULL. */
static const char *after_opening(const char *line)
{
    static const char opening[] = "heapguard: ";
    if (*line == '\033' && strchr(line, 'm') != NULL)
        line = strchr(line, 'm') + 1;
    return strncmp(line, opening, strlen(opening)) == 0 ? line + strlen(opening) : NULL;
}

/* Only the first line of a report or a note has our name at its start. */
static const char *next_opening(const char *at)
{
    while (*(at = strchrnul(at, '\n')) != '\0' && after_opening(++at) == NULL)
        continue;
    return at;
}

static bool is_error(const char *line)
{
    return strstr(line, "\"severity\": \"error\"") != NULL;
}

/* The report for a JSON line, from `*log` on, or no text. Reports come in the order of the lines,
 * but notes may lie between them, and a run prints only so many. */
static struct text take_report(const char **log, const char *line)
{
    char name[64] = "";
    sscanf(line, "{\"format\": %*[0-9], \"kind\": \"%63[a-z-]", name);
    enum kind kind = kind_named(name, strlen(name));
    if (kind == KIND_COUNT)
        return (struct text){0};
    char *title = formatted("%s%s:", is_error(line) ? "" : "warning: ", kind_title(kind));
    struct text report = {0};
    for (const char *at = *log; *at != '\0' && report.length == 0; at = next_opening(at)) {
        const char *words = after_opening(at);
        if (words != NULL && strncmp(words, title, strlen(title)) == 0) {
            *log = next_opening(at);
            report = text_between(at, *log);
        }
    }
    free(title);
    return report;
}

static void pass_json_on(const char *line)
{
    char *whole = formatted("%s\n", line);
    struct text text = text_between(whole, whole + strlen(whole));
    if (options.json[0] != '\0')
        output_json(&text);
    free(whole);
}

bool relay_findings(const struct trial *trial, const char *heading)
{
    static size_t trials;
    bool is_first = trials++ == 0;
    bool any_error = false;
    size_t news = 0, repeats = 0, unprinted = 0;
    char *lines = formatted("%s", trial->json), *rest = NULL;
    const char *log = trial->text;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        struct text report = take_report(&log, line);
        if (is_among(&given_anyway, key_of(line, SIZE_MAX), is_first) && !is_first)
            continue;
        any_error |= is_error(line);
        pass_json_on(line);
        if (!is_first && is_among(&shown, key_of(line, TELLING_FRAMES), true)) {
            repeats++;
            continue;
        }
        if (news++ == 0)
            relay_say("%s:\n", heading);
        if (report.length > 0)
            output_text(&report);
        else
            unprinted++;
    }
    if (unprinted > 0)
        relay_say("%zu more finding%s not shown. --json=FILE lists every one.\n",
                  COUNTED(unprinted));
    if (news == 0 && repeats > 0)
        relay_say("%s: the same as above.\n", heading);
    free(lines);
    return any_error;
}

void relay_ending(const struct trial *trial, const char *kind, const char *format, ...)
{
    char sentence[PATH_MAX], quoted[3 * sizeof sentence];
    struct text message = TEXT_OVER(sentence);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    relay_say("%s.\n", sentence);

    struct text member = TEXT_OVER(quoted);
    json_add_string(&member, "message", sentence);
    char *line =
        formatted("{\"format\": %d, \"kind\": \"%s\", \"severity\": \"error\", %s, \"pid\": %d}",
                  JSON_FORMAT, kind, quoted, trial->pid);
    pass_json_on(line);
    free(line);
}
