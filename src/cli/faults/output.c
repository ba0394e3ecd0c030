#include "cli/faults/output.h"

#include "cli/complain.h"
#include "cli/untrusted.h"

#include <limits.h>
#include <stdlib.h>

/* Reports that agree this far out from the fault read alike. */
enum { TELLING_FRAMES = 2 };

void faults_note(const char *format, ...)
{
    char buffer[2 * PATH_MAX];
    struct text line = TEXT_OVER(buffer);
    va_list arguments;
    va_start(arguments, format);
    text_add(&line, "heapguard: ");
    text_vformat(&line, format, arguments);
    text_add(&line, "\n");
    va_end(arguments);
    report_forward(buffer);
}

/* By the kind and up to `frames` frames: unlike addresses, those are the same in every run. */
static bool is_among(json_t **set, const json_t *finding, size_t frames, bool add)
{
    static const char *const stacks[] = {"fault", "alloc", "free"};
    json_t *facts = json_pack("[sss]", finding_string(finding, "kind"),
                              finding_string(finding, "severity"), finding_string(finding, "when"));
    for (size_t i = 0; i < COUNT_OF(stacks); i++) {
        const json_t *stack = finding_stack(finding, stacks[i]);
        for (size_t j = 0; j < json_array_size(stack) && frames > 0; j++, frames--)
            json_array_append(facts, json_array_get(stack, j));
    }
    char *key = json_dumps(facts, JSON_COMPACT);
    *set = *set != NULL ? *set : json_object();
    bool found = json_object_get(*set, key) != NULL;
    if (add)
        json_object_set_new(*set, key, json_true());
    free(key);
    json_decref(facts);
    return found;
}

bool faults_show_findings(const struct fault_trial *trial, const char *heading)
{
    static json_t *given_anyway, *shown;
    static size_t trials;
    const struct findings *findings = &trial->capture.findings;
    bool is_first = trials++ == 0;
    bool any_error = false;
    size_t news = 0, repeats = 0, printed = 0, unprinted = 0;
    for (const struct log_entry *entry = findings->each; entry != findings->each + findings->count;
         entry++) {
        if (entry->json == NULL ||
            (is_among(&given_anyway, entry->json, SIZE_MAX, is_first) && !is_first))
            continue;
        any_error |= finding_is_error(entry->json);
        if (finding_is(entry->json, "fatal-signal"))
            json_object_set_new(entry->json, "message", escaped_json(heading));
        finding_forward(entry->json);
        if (!is_first && is_among(&shown, entry->json, TELLING_FRAMES, true)) {
            repeats++;
            continue;
        }
        if (news++ == 0)
            faults_note(_("%s:\n"), heading);
        report_forward(entry->text);
        printed += entry->text != NULL;
        /* With no report of its own, a leak is told as a part of another. */
        unprinted += entry->text == NULL && *finding_string(entry->json, "report") != '\0';
    }
    unprinted = printed > 0 ? unprinted : news;
    if (unprinted > 0)
        faults_note(ngettext("%zu more finding not shown. --json=FILE lists every one.\n",
                             "%zu more findings not shown. --json=FILE lists every one.\n",
                             unprinted),
                    unprinted);
    if (news == 0 && repeats > 0)
        faults_note(_("%s: the same as above.\n"), heading);
    return any_error;
}

void faults_show_ending(const struct fault_trial *trial, const char *kind, const char *sentence)
{
    faults_note("%s.\n", sentence);
    json_t *finding = finding_of_ending(&trial->capture.run, kind, sentence);
    finding_forward(finding);
    json_decref(finding);
}
