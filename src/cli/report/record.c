#include "cli/report/record.h"

#include "cli/capture/findings.h"
#include "cli/complain.h"
#include "cli/untrusted.h"

#include <stdlib.h>
#include <string.h>

enum { NEWEST_FORMAT = 1 };

/* Keeps sums of sizes and offsets from overflowing. */
static const long long largest_number = 1LL << 60;

static char *string_in(const json_t *object, const char *name)
{
    const json_t *string = json_object_get(object, name);
    size_t length = json_string_length(string);
    return length > 0 ? escaped_line(json_string_value(string), length) : NULL;
}

static char *lines_in(const json_t *object, const char *name)
{
    const char *lines = finding_string(object, name);
    return lines[0] != '\0' ? escaped_text(lines, strlen(lines)) : NULL;
}

static long long number_in(const json_t *object, const char *name)
{
    long long number = json_integer_value(json_object_get(object, name));
    return number > -largest_number && number < largest_number ? number : 0;
}

static bool says(const json_t *object, const char *name, const char *word)
{
    return strcmp(finding_string(object, name), word) == 0;
}

static bool lies_in(const json_t *frame, const char *name, const char *const *folders)
{
    const char *path = finding_string(frame, name);
    while (*folders != NULL && !starts_with(path, *folders))
        folders++;
    return *folders != NULL;
}

static bool is_system_code(const json_t *frame)
{
    static const char *const libraries[] = {"/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/", NULL};
    static const char *const headers[] = {"/usr/include/", "/usr/lib/", "/usr/bin/../", NULL};
    return lies_in(frame, "module", libraries) || lies_in(frame, "file", headers) ||
           says(frame, "function", "_start");
}

static struct source_frames sites_in(const json_t *stacks, const char *name, char **program)
{
    const json_t *frames = json_object_get(stacks, name);
    struct source_frames sites = {
        resized(NULL, json_array_size(frames), sizeof(struct source_frame)), 0};
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const json_t *frame = json_array_get(frames, i);
        if (is_system_code(frame))
            continue;
        *program = *program ?: string_in(frame, "module");
        struct source_frame site = {string_in(frame, "function"), string_in(frame, "file"), NULL,
                                    0};
        long long line = number_in(frame, "line");
        if (site.file != NULL) {
            site.path = formatted("%s", json_string_value(json_object_get(frame, "file")));
            site.line = line > 0 && line <= INT32_MAX ? (long)line : 0;
        }
        if (site.file != NULL || site.function != NULL)
            sites.list[sites.count++] = site;
    }
    return sites;
}

static struct finding_subject object_in(const json_t *finding)
{
    const json_t *block = json_object_get(finding, "block");
    const json_t *variable = json_object_get(finding, "variable");
    const json_t *access = json_object_get(finding, "access");
    struct finding_subject object = {
        .is_variable = json_is_object(variable),
        .has_offset = json_is_integer(json_object_get(access, "offset")),
        .offset = number_in(access, "offset"),
        .touched = number_in(access, "size"),
    };
    object.size = number_in(object.is_variable ? variable : block, "size");
    if (object.is_variable)
        object.name = string_in(variable, "name") ?: formatted(_("a variable"));
    else if (json_is_object(block))
        object.name = formatted(_("block #%lld"), number_in(block, "id"));
    return object;
}

static void free_site(struct source_frame site)
{
    free(site.function);
    free(site.file);
    free(site.path);
}

/* Those are functions such as xmalloc, which allocate for their callers. */
static void drop_helpers(struct source_frames *sites, long long count)
{
    for (; count > 0 && sites->count > 1; count--) {
        free_site(sites->list[0]);
        memmove(sites->list, sites->list + 1, --sites->count * sizeof *sites->list);
    }
}

const char *record_from_json(struct finding_record *record, const json_t *finding)
{
    if (number_in(finding, "format") > NEWEST_FORMAT)
        return _("its format is from a newer heapguard");
    if (json_string_length(json_object_get(finding, "kind")) == 0)
        return _("it has no \"kind\", so it is not a finding of heapguard's");
    const json_t *hint = json_array_get(json_object_get(finding, "hints"), 0);
    const json_t *stacks = json_object_get(finding, "stacks");
    *record = (struct finding_record){
        .kind = string_in(finding, "kind"),
        .message = string_in(finding, "message") ?: string_in(finding, "kind"),
        .hint = string_in(hint, "text"),
        .hint_id = string_in(hint, "id"),
        .report = lines_in(finding, "report"),
        .warning = says(finding, "severity", "warning"),
        .later = says(finding, "when", "later"),
        .object = object_in(finding),
        .has_test = json_object_get(finding, "test") != NULL,
    };
    record->fault = sites_in(stacks, "fault", &record->program);
    record->lost = sites_in(stacks, "lost", &record->program);
    record->alloc = sites_in(stacks, "alloc", &record->program);
    drop_helpers(&record->alloc, number_in(json_object_get(finding, "leak"), "helpers"));
    record->release = sites_in(stacks, "free", &record->program);
    return NULL;
}

static void free_sites(struct source_frames sites)
{
    for (size_t i = 0; i < sites.count; i++)
        free_site(sites.list[i]);
    free(sites.list);
}

void record_free(struct finding_record *record)
{
    free(record->kind);
    free(record->message);
    free(record->hint);
    free(record->hint_id);
    free(record->report);
    free(record->object.name);
    free(record->program);
    free_sites(record->fault);
    free_sites(record->lost);
    free_sites(record->alloc);
    free_sites(record->release);
}

struct source_frame record_site(const struct finding_record *record)
{
    const struct source_frames *stacks[] = {&record->fault, &record->lost, &record->alloc};
    for (size_t stack = 0; stack < COUNT_OF(stacks); stack++)
        for (size_t i = 0; i < stacks[stack]->count; i++)
            if (stacks[stack]->list[i].line != 0)
                return stacks[stack]->list[i];
    return (struct source_frame){0};
}
