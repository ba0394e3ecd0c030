#include "cli/faults/relay.h"

#include "cli/results/inert.h"
#include <limits.h>
#include <stdlib.h>

/* Reports that agree this far out from the fault read alike. */
enum { TELLING_FRAMES = 2 };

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
    report_pass_on(buffer);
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

bool relay_findings(const struct trial *trial, const char *heading)
{
    static json_t *given_anyway, *shown;
    static size_t trials;
    const struct findings *findings = &trial->checked.findings;
    bool is_first = trials++ == 0;
    bool any_error = false;
    size_t news = 0, repeats = 0, printed = 0, unprinted = 0;
    for (const struct told *told = findings->each; told != findings->each + findings->count;
         told++) {
        if (told->json == NULL ||
            (is_among(&given_anyway, told->json, SIZE_MAX, is_first) && !is_first))
            continue;
        any_error |= finding_is_error(told->json);
        if (finding_is(told->json, "fatal-signal"))
            json_object_set_new(told->json, "message", inert_json(heading));
        finding_pass_on(told->json);
        if (!is_first && is_among(&shown, told->json, TELLING_FRAMES, true)) {
            repeats++;
            continue;
        }
        if (news++ == 0)
            relay_say("%s:\n", heading);
        report_pass_on(told->text);
        printed += told->text != NULL;
        /* With no report of its own, a leak is told as a part of another. */
        unprinted += told->text == NULL && *finding_string(told->json, "report") != '\0';
    }
    unprinted = printed > 0 ? unprinted : news;
    if (unprinted > 0)
        relay_say("%zu more finding%s not shown. --json=FILE lists every one.\n",
                  COUNTED(unprinted));
    if (news == 0 && repeats > 0)
        relay_say("%s: the same as above.\n", heading);
    return any_error;
}

void relay_ending(const struct trial *trial, const char *kind, const char *sentence)
{
    relay_say("%s.\n", sentence);
    json_t *finding = finding_of_ending(&trial->checked.run, kind, sentence);
    finding_pass_on(finding);
    json_decref(finding);
}
