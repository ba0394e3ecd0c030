/* The JSON is our own, with its members in a known order and every quote in a string escaped, so
 * a search for a member's name cannot go wrong. */
#include "cli/faults/relay.h"

#include "base/options.h"
#include "cli/complain.h"
#include "report/output.h"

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

/* Text reports come in the order of the JSON lines. Only a report's first line has our name at
 * its start, maybe after a colour. */
static const char *next_report(const char *at)
{
    static const char opening[] = "heapguard: ";
    while (*(at = strchrnul(at, '\n')) != '\0') {
        const char *words = *++at == '\033' ? strchrnul(at, 'm') : NULL;
        words = words != NULL && *words != '\0' ? words + 1 : at;
        if (strncmp(words, opening, strlen(opening)) == 0)
            break;
    }
    return at;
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
    size_t news = 0, repeats = 0;
    char *lines = formatted("%s", trial->json), *rest = NULL;
    const char *report = trial->text;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        struct text text = text_between(report, next_report(report));
        report += text.length;
        if (is_among(&given_anyway, key_of(line, SIZE_MAX), is_first) && !is_first)
            continue;
        any_error |= strstr(line, "\"severity\": \"error\"") != NULL;
        pass_json_on(line);
        if (!is_first && is_among(&shown, key_of(line, TELLING_FRAMES), true)) {
            repeats++;
            continue;
        }
        if (news++ == 0)
            relay_say("%s:\n", heading);
        output_text(&text);
    }
    if (news == 0 && repeats > 0)
        relay_say("%s: the same as above.\n", heading);
    free(lines);
    return any_error;
}
