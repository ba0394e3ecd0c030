/* SARIF 2.1.0, which code hosts and editors show beside the source. */
#include "cli/report/formats.h"

#include "cli/complain.h"
#include "cli/report/summary.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SCHEMA                                                                                     \
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
#define ROOT "SRCROOT"

/* In SARIF, {0} is a placeholder and [words](target) a link. */
static json_t *message_of(const char *text)
{
    bool could_link = strstr(text, "](") != NULL;
    char *literal = allocated(2 * strlen(text) + 1), *to = literal;
    for (; *text != '\0'; text++) {
        if (*text == '{' || *text == '}')
            *to++ = *text;
        else if (could_link && strchr("[]\\", *text) != NULL)
            *to++ = '\\';
        *to++ = *text;
    }
    json_t *message = json_pack("{ss}", "text", literal);
    free(literal);
    return message;
}

static json_t *uri_of(const char *path)
{
    static const char scheme[] = "file://";
    char *uri = allocated(sizeof scheme + 3 * strlen(path));
    char *to = stpcpy(uri, path[0] == '/' ? scheme : "");
    for (const unsigned char *each = (const unsigned char *)path; *each != '\0'; each++)
        if (isalnum(*each) || strchr("/-._~", *each) != NULL)
            *to++ = (char)*each;
        else
            to += sprintf(to, "%%%02X", *each);
    json_t *string = json_string(uri);
    free(uri);
    return string;
}

/* GitHub refuses a whole file for one location with no file. So without a line, it is `program`. */
static json_t *location_of(struct source_frame site, const char *program, const char *words)
{
    const char *path = relative_path(site.line != 0 ? site.path : program);
    json_t *region = site.line != 0 ? json_pack("{sI}", "startLine", (json_int_t)site.line) : NULL;
    json_t *location =
        json_pack("{s{s{soss*}so*}}", "physicalLocation", "artifactLocation", "uri", uri_of(path),
                  "uriBaseId", path[0] == '/' ? NULL : ROOT, "region", region);
    if (site.function != NULL)
        json_object_set_new(location, "logicalLocations",
                            json_pack("[{ssss}]", "name", site.function, "kind", "function"));
    if (words != NULL)
        json_object_set_new(location, "message", message_of(words));
    return location;
}

/* With one frame, the stack would only repeat its location. */
static void add_stack(json_t *stacks, struct source_frames sites, const char *program,
                      const char *words)
{
    if (sites.count < 2)
        return;
    json_t *frames = json_array();
    for (size_t i = 0; i < sites.count; i++)
        json_array_append_new(
            frames, json_pack("{so}", "location", location_of(sites.list[i], program, NULL)));
    json_array_append_new(stacks,
                          json_pack("{soso}", "message", message_of(words), "frames", frames));
}

static json_t *result_of(const struct input *input, const struct finding_record *record)
{
    const char *made = record->object.is_variable ? _("declared here") : _("allocated here");
    json_t *locations = json_array(), *related = json_array(), *stacks = json_array();
    const char *program = record->program ?: input->name;
    json_array_append_new(locations, location_of(record_site(record), program, NULL));
    if (record->alloc.count > 0 && record->fault.count + record->lost.count > 0)
        json_array_append_new(related, location_of(record->alloc.list[0], program, made));
    if (record->release.count > 0)
        json_array_append_new(related,
                              location_of(record->release.list[0], program, _("freed here")));
    add_stack(stacks, record->fault, program, record->later ? _("found here") : _("happened here"));
    add_stack(stacks, record->alloc, program, made);
    add_stack(stacks, record->release, program, _("freed here"));

    char *text = record->hint != NULL ? formatted(_("%s. Hint: %s"), record->message, record->hint)
                                      : formatted("%s", record->message);
    json_t *result = json_pack("{ssss so so so so s{ss}}", "ruleId", record->kind, "level",
                               record->warning ? "warning" : "error", "message", message_of(text),
                               "locations", locations, "relatedLocations", related, "stacks",
                               stacks, "properties", "input", input->name);
    free(text);
    return result;
}

static json_t *tool_of(struct inputs inputs)
{
    json_t *rules = json_array();
    struct mistakes kinds = summary_by_kind(inputs);
    for (size_t i = 0; i < kinds.count; i++) {
        const char *kind = kinds.list[i].example->kind;
        char *help = formatted(_("For an example and its fix, run: heapguard explain %s"), kind);
        json_array_append_new(rules, json_pack("{ss so so}", "id", kind, "shortDescription",
                                               message_of(kind), "help", message_of(help)));
        free(help);
    }
    free(kinds.list);
    return json_pack("{s{ss ss so}}", "driver", "name", "heapguard", "version", HEAPGUARD_VERSION,
                     "rules", rules);
}

static json_t *bases(void)
{
    char *folder = getcwd(NULL, 0);
    char *path = formatted("%s/", folder == NULL || strcmp(folder, "/") == 0 ? "" : folder);
    json_t *root = json_pack("{s{so}}", ROOT, "uri", uri_of(path));
    free(path);
    free(folder);
    return root;
}

static void print_and_free(FILE *to, const char *before, json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT);
    if (text == NULL)
        give_up(STATUS_CANNOT_RUN, _("out of memory"));
    fprintf(to, "%s%s", before, text);
    free(text);
    json_decref(value);
}

/* Results are printed as they are made: a whole class's tree would take a great deal of memory. */
void format_sarif(FILE *to, struct inputs inputs)
{
    print_and_free(to, "{\"$schema\":\"" SCHEMA "\",\"version\":\"2.1.0\",\"runs\":[{\n\"tool\":",
                   tool_of(inputs));
    print_and_free(to, ",\n\"originalUriBaseIds\":", bases());
    fputs(",\n\"results\":[", to);
    size_t printed = 0;
    for (const struct input *input = inputs.list; input < inputs.list + inputs.count; input++)
        for (size_t i = 0; i < input->count; i++)
            print_and_free(to, printed++ == 0 ? "\n" : ",\n", result_of(input, &input->records[i]));
    fputs("\n]}]}\n", to);
}
