#include "cli/capture/findings.h"

#include "base/options.h"
#include "cli/complain.h"
#include "cli/untrusted.h"
#include "protocol/conversation.h"
#include "runtime/report/output.h"

#include <stdlib.h>
#include <string.h>

/* A run that forks without end may leave any number. */
enum { MOST_FINDINGS = 100000 };

const char *finding_string(const json_t *finding, const char *name)
{
    const char *string = json_string_value(json_object_get(finding, name));
    return string != NULL ? string : "";
}

bool finding_is(const json_t *finding, const char *kind)
{
    return strcmp(finding_string(finding, "kind"), kind) == 0;
}

bool finding_is_error(const json_t *finding)
{
    return strcmp(finding_string(finding, "severity"), "error") == 0;
}

json_t *finding_stack(const json_t *finding, const char *name)
{
    return json_object_get(json_object_get(finding, "stacks"), name);
}

json_t *finding_of_ending(const struct run *run, const char *kind, const char *message)
{
    return json_pack("{si ss ss so si}", "format", JSON_FORMAT, "kind", kind, "severity", "error",
                     "message", escaped_json(message), "pid", run->pid);
}

const json_t *findings_first_error(const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++)
        if (finding_is_error(findings->each[i].json))
            return findings->each[i].json;
    return NULL;
}

bool findings_have(const struct findings *findings, const char *kind)
{
    for (size_t i = 0; i < findings->count; i++)
        if (finding_is(findings->each[i].json, kind))
            return true;
    return false;
}

bool findings_have_hang(const struct findings *findings)
{
    return findings_have(findings, "hang") || findings_have(findings, "deadlock");
}

void findings_insert(struct findings *findings, size_t index, struct log_entry entry)
{
    findings->each = resized(findings->each, findings->count + 1, sizeof entry);
    struct log_entry *at = findings->each + index;
    memmove(at + 1, at, (findings->count++ - index) * sizeof entry);
    *at = entry;
}

void findings_remove(struct findings *findings, size_t index)
{
    struct log_entry *at = findings->each + index;
    json_decref(at->json);
    free(at->text);
    memmove(at, at + 1, (--findings->count - index) * sizeof *at);
}

void findings_release(struct findings findings)
{
    while (findings.count > 0)
        findings_remove(&findings, findings.count - 1);
    free(findings.each);
}

static const char *after_colors(const char *at)
{
    while (*at == '\033' && strchr(at, 'm') != NULL)
        at = strchr(at, 'm') + 1;
    return at;
}

/* Only the first line of a report or a note has our name at its start. */
static bool is_opening(const char *line)
{
    static const char opening[] = "heapguard: ";
    return starts_with(after_colors(line), opening);
}

static const char *next_opening(const char *at)
{
    while (*(at = strchrnul(at, '\n')) != '\0' && !is_opening(++at))
        continue;
    return at;
}

static struct findings read_log(FILE *log)
{
    struct findings findings = {0};
    char *all = NULL;
    size_t capacity = 0;
    const char *at = getdelim(&all, &capacity, '\0', log) > 0 ? all : "";
    for (const char *end = NULL; *at != '\0' && findings.count < MOST_FINDINGS; at = end) {
        end = next_opening(at);
        findings_insert(&findings, findings.count,
                        (struct log_entry){.text = formatted("%.*s", (int)(end - at), at)});
    }
    free(all);
    return findings;
}

/* A finding has no copy of its report if the explainer could not be run. */
static bool is_report_of(const char *text, const json_t *finding)
{
    const char *report = finding_string(finding, "report");
    const char *message = finding_string(finding, "message");
    if (*report == '\0')
        return memmem(text, strcspn(text, "\n"), message, strlen(message)) != NULL;
    while (*report != '\0' && *(text = after_colors(text)) == *report) {
        text++;
        report++;
    }
    return *report == '\0';
}

/* Reports come in the order of the lines, but for those of processes that race, and a process
 * prints only so many. Returns where the finding went. */
static size_t place(struct findings *findings, json_t *finding, size_t after)
{
    for (size_t i = 0; i < findings->count; i++) {
        struct log_entry *entry = &findings->each[i];
        if (entry->json == NULL && is_report_of(entry->text, finding)) {
            entry->json = finding;
            return i;
        }
    }
    findings_insert(findings, after, (struct log_entry){.json = finding});
    return after;
}

struct findings findings_read(FILE *json, FILE *log)
{
    struct findings findings = read_log(log);
    char *line = NULL;
    size_t capacity = 0, next = 0;
    for (size_t i = 0; i < MOST_FINDINGS && getline(&line, &capacity, json) > 0; i++) {
        json_t *finding = json_loads(line, JSON_ALLOW_NUL, NULL);
        if (finding != NULL)
            next = place(&findings, finding, next) + 1;
        findings.damaged |= finding == NULL;
    }
    free(line);
    return findings;
}

void finding_forward(const json_t *finding)
{
    char *object = finding != NULL && options.json[0] != '\0' ? json_dumps(finding, 0) : NULL;
    if (object == NULL)
        return;
    char *line = formatted("%s\n", object);
    output_json(&(struct text){line, .length = strlen(line)});
    free(line);
    free(object);
}

void report_forward(const char *report)
{
    if (report != NULL && report[0] != '\0')
        output_text(&(struct text){(char *)report, .length = strlen(report)});
}
