#include "protocol/suppressions.h"

#include "base/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

#define BLANKS " \t"

static char entries[SUPPRESSION_BYTES];
static size_t entry_bytes;
static uint64_t kinds_present;

struct substring {
    const char *start;
    size_t length;
};

static struct substring trimmed(const char *start, const char *end)
{
    while (start < end && strchr(BLANKS, *start) != NULL)
        start++;
    while (end > start && strchr(BLANKS, end[-1]) != NULL)
        end--;
    return (struct substring){start, (size_t)(end - start)};
}

/* A # in the middle of a word belongs to the word. */
static const char *end_of_content(const char *line)
{
    const char *end = line;
    while (*end != '\0' && !(*end == '#' && (end == line || strchr(BLANKS, end[-1]) != NULL)))
        end++;
    return end;
}

static void add_unknown_kind(struct text *problem, struct substring name)
{
    enum { SHOWN = 60 };
    text_add(problem, "\"");
    text_add_escaped(problem, name.start, min_size(name.length, SHOWN));
    text_add(problem, "\" is not a kind of finding. The kinds are");
    for (enum kind kind = 0; kind < KIND_COUNT; kind++)
        text_format(problem, "%s %s", kind > 0 ? "," : "", kind_name(kind));
}

static void add_line(const char *line, struct text *problem)
{
    const char *end = end_of_content(line);
    const char *colon = memchr(line, ':', (size_t)(end - line));
    if (colon == NULL) {
        if (trimmed(line, end).length > 0)
            text_add(problem, "expected KIND:PATTERN, such as leak:read_config");
        return;
    }
    struct substring name = trimmed(line, colon);
    struct substring pattern = trimmed(colon + 1, end);
    enum kind kind = kind_named(name.start, name.length);
    if (kind == KIND_COUNT) {
        add_unknown_kind(problem, name);
    } else if (pattern.length == 0) {
        text_add(problem, "no pattern after the colon; * matches everything");
    } else if (pattern.length + 2 > sizeof entries - entry_bytes) {
        text_format(problem, "more than %zu KiB of patterns", sizeof entries / KIB);
    } else {
        entries[entry_bytes++] = (char)kind;
        memcpy(entries + entry_bytes, pattern.start, pattern.length);
        entry_bytes += pattern.length;
        entries[entry_bytes++] = '\0';
        kinds_present |= (uint64_t)1 << kind;
    }
}

static bool refuse_file(const char *name, struct text *error)
{
    const char *cause = strerrordesc_np(errno);
    text_add(error, "heapguard: cannot read the suppression file ");
    text_add_escaped(error, name, strlen(name));
    text_format(error, ": %s\n", cause);
    return false;
}

bool suppressions_read(int descriptor, const char *name, struct text *error)
{
    static struct lines lines;
    char buffer[KIB];
    struct text problem = TEXT_OVER(buffer);
    entry_bytes = 0;
    kinds_present = 0;
    lines_start(&lines, descriptor);
    while (problem.length == 0) {
        enum line_status status = lines_next(&lines);
        if (status == LINE_END)
            return true;
        if (status == LINE_FAILED)
            return refuse_file(name, error);
        if (status == LINE_READ)
            add_line(lines.line, &problem);
        else
            text_add(&problem, lines_problem(status));
    }
    text_add(error, "heapguard: ");
    text_add_escaped(error, name, strlen(name));
    text_format(error, ":%zu: %s\n", lines.number, problem.bytes);
    return false;
}

bool suppressions_load(const char *path, struct text *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return refuse_file(path, error);
    bool good = suppressions_read(descriptor, path, error);
    close(descriptor);
    return good;
}

bool suppressions_exist(enum kind kind)
{
    return kinds_present >> kind & 1;
}

struct patterns suppressions_patterns(void)
{
    return (struct patterns){entries, entry_bytes};
}

static bool matches_an_ending(const char *pattern, const char *name)
{
    while (fnmatch(pattern, name, 0) != 0) {
        name = strchr(name, '/');
        if (name == NULL)
            return false;
        name++;
    }
    return true;
}

bool suppressions_match(struct patterns patterns, enum kind kind, const char *name)
{
    if (name == NULL || name[0] == '\0')
        return false;
    const char *list = patterns.entries;
    for (size_t at = 0; at < patterns.size; at += strlen(list + at + 1) + 2)
        if (list[at] == (char)kind && matches_an_ending(list + at + 1, name))
            return true;
    return false;
}
