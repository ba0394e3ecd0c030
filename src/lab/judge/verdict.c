#include "lab/judge/verdict.h"

#include "cli/checked/findings.h"
#include "cli/complain.h"
#include "cli/results/inert.h"
#include "cli/results/results.h"
#include "protocol/conversation.h"

#include <stdlib.h>
#include <string.h>

#define NOT_REACHED "it could not be tried, as the calls go wrong before that"

/* As with grade: the findings, each with the name of its test, and then the verdict. */
static void record_result(const char *name, json_t *lines, const char *reason, const char *output)
{
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_object_set_new(json_array_get(lines, i), "test", json_string(name));
        finding_pass_on(json_array_get(lines, i));
    }
    bool passed = reason[0] == '\0';
    json_array_append_new(lines, json_pack("{si ss ss so so}", "format", JSON_FORMAT, "test", name,
                                           "verdict", passed ? "passed" : "failed", "reason",
                                           inert_json(reason), "output", inert_json(output)));
    results_add((struct result){name, passed, reason, output, .lines = lines});
}

static void record(enum rule_id rule, const struct charge *charge, const char *reason)
{
    char *output = charge != NULL ? charge_text(charge, false) : formatted("%s", reason);
    record_result(rule_words[rule].name, charge != NULL ? charge_json(charge) : json_array(),
                  reason, output);
    free(output);
}

void verdict_give_unbuilt(const char *source, const char *messages)
{
    record_result("builds", json_array(), "the allocator could not be built", messages);
    results_write(source);
}

static void print_line(const char *mark, const char *color, enum rule_id rule, const char *words)
{
    printf("%s%s%s  %-11s %s\n", color != NULL ? color : "", mark, color != NULL ? "\033[0m" : "",
           rule_words[rule].name, words);
}

/* Where one mistake breaks two rules, its calls are shown once. */
static void print_charge(const struct search *search, enum rule_id rule, bool colored)
{
    struct charge charge = search->charges[rule];
    char *reference = NULL;
    for (enum rule_id earlier = 0; earlier < rule && reference == NULL; earlier++) {
        const struct sequence *calls = &search->charges[earlier].calls;
        if ((search->broken & RULE_BIT(earlier)) && sequence_equals(calls, &charge.calls))
            charge.evidence[colored] = reference =
                formatted("\nThe calls are those shown for %s.\n", rule_words[earlier].name);
    }
    char *text = charge_text(&charge, colored);
    printf("%s\n", text);
    free(text);
    free(reference);
}

/* NULL if it was judged. */
static const char *why_not_judged(const struct search *search, enum rule_id rule, bool scripted)
{
    if (search->exam->skipped & RULE_BIT(rule))
        return rule == RULE_THREADS ? "only --threads tests this" : "--skip leaves it out";
    if (rule_exemption(rule, search->exam) != NULL)
        return rule_exemption(rule, search->exam);
    if ((search->tested | search->broken) & RULE_BIT(rule))
        return NULL;
    if (scripted)
        return "the script does not get to try it";
    return search->broken == 0 ? "no sequence of calls got far enough to try it" : NULL;
}

bool verdict_give(const struct search *search, bool scripted, bool colored)
{
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if (search->broken & RULE_BIT(rule))
            print_charge(search, rule, colored);
    size_t judged = 0;
    size_t passed = 0;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++) {
        const char *excuse = why_not_judged(search, rule, scripted);
        if (excuse != NULL) {
            print_line("  - ", NULL, rule, excuse);
            continue;
        }
        const struct charge *charge =
            search->broken & RULE_BIT(rule) ? &search->charges[rule] : NULL;
        const char *reason = charge != NULL                    ? charge->message
                             : search->tested & RULE_BIT(rule) ? ""
                                                               : NOT_REACHED;
        if (reason[0] == '\0')
            print_line("PASS", colored ? "\033[32m" : NULL, rule, rule_words[rule].promise);
        else
            print_line("FAIL", colored ? "\033[1;31m" : NULL, rule, reason);
        record(rule, charge, reason);
        judged++;
        passed += reason[0] == '\0';
    }
    printf("\nThe %s allocator keeps %zu of %zu rule%s", search->exam->allocator.names->title,
           passed, COUNTED(judged));
    if (scripted)
        puts(" on this script.");
    else
        printf(", over %zu sequences of calls.\n", search->sequences);
    return passed == judged;
}
