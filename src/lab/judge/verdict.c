#include "lab/judge/verdict.h"

#include "base/columns.h"
#include "cli/capture/findings.h"
#include "cli/flags.h"
#include "cli/results/results.h"
#include "cli/untrusted.h"
#include "lab/arena/arena.h"
#include "lab/judge/figures.h"
#include "lab/judge/search.h"
#include "lab/judge/snapshot.h"
#include "protocol/conversation.h"

#include <stdlib.h>

/* As with grade: the findings, each with the name of its test, and then the verdict. */
static void record_result(const char *name, json_t *lines, const char *reason, const char *output)
{
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_object_set_new(json_array_get(lines, i), "test", json_string(name));
        finding_forward(json_array_get(lines, i));
    }
    bool passed = reason[0] == '\0';
    json_array_append_new(lines, json_pack("{si ss ss so so}", "format", JSON_FORMAT, "test", name,
                                           "verdict", passed ? "passed" : "failed", "reason",
                                           escaped_json(reason), "output", escaped_json(output)));
    results_add_run(lines, 0);
}

static void record(enum rule_id rule, const struct violation *violation, const char *reason)
{
    char *output = violation != NULL ? violation_text(violation, false) : formatted("%s", reason);
    record_result(rule_words[rule].name,
                  violation != NULL ? violation_json(violation) : json_array(), reason, output);
    free(output);
}

void verdict_give_unbuilt(const char *source, const char *messages)
{
    record_result("builds", json_array(), _("the allocator could not be built"), messages);
    results_write(source);
}

static void print_line(const char *mark, const char *color, enum rule_id rule, const char *words)
{
    printf("%s%-*s%s  %-11s %s\n", color != NULL ? color : "",
           columns_as_width(columns_of(_("PASS")), mark), mark, color != NULL ? "\033[0m" : "",
           rule_words[rule].name, words);
}

/* Where one mistake breaks two rules, its calls are shown once. */
static void print_violation(const struct search *search, enum rule_id rule, bool colored)
{
    struct violation violation = search->violations[rule];
    char *reference = NULL;
    for (enum rule_id earlier = 0; earlier < rule && reference == NULL; earlier++) {
        const struct sequence *calls = &search->violations[earlier].calls;
        if ((search->broken & RULE_BIT(earlier)) && sequence_equals(calls, &violation.calls))
            violation.evidence[colored] = reference =
                formatted(_("\nThe calls are those shown for %s.\n"), rule_words[earlier].name);
    }
    char *text = violation_text(&violation, colored);
    printf("%s\n", text);
    free(text);
    free(reference);
}

/* NULL if it was judged. */
static const char *why_not_judged(const struct search *search, enum rule_id rule, bool scripted)
{
    if (search->judge->skipped & RULE_BIT(rule))
        return rule == RULE_THREADS ? _("only --threads tests this") : _("--skip leaves it out");
    if (rule_exemption(rule, search->judge) != NULL)
        return rule_exemption(rule, search->judge);
    if ((search->tested | search->broken) & RULE_BIT(rule))
        return NULL;
    if (scripted)
        return _("the script does not get to try it");
    return search->broken == 0 ? _("no sequence of calls got far enough to try it") : NULL;
}

/* A rule that no sequence got far enough to try has failed, if that may be for another broken rule.
 * Returns whether all passed. */
static bool verdict_give(const struct search *search)
{
    bool scripted = search->judge->script_name != NULL, colored = search->judge->colored;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if (search->broken & RULE_BIT(rule))
            print_violation(search, rule, colored);
    size_t judged = 0;
    size_t passed = 0;
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++) {
        const char *excuse = why_not_judged(search, rule, scripted);
        if (excuse != NULL) {
            print_line("  - ", NULL, rule, excuse);
            continue;
        }
        const struct violation *violation =
            search->broken & RULE_BIT(rule) ? &search->violations[rule] : NULL;
        const char *reason = violation != NULL ? violation->message
                             : search->tested & RULE_BIT(rule)
                                 ? ""
                                 : _("it could not be tried, as the calls go wrong before that");
        if (reason[0] == '\0')
            print_line(_("PASS"), colored ? "\033[32m" : NULL, rule, _(rule_words[rule].promise));
        else
            print_line(_("FAIL"), colored ? "\033[1;31m" : NULL, rule, reason);
        record(rule, violation, reason);
        judged++;
        passed += reason[0] == '\0';
    }
    const char *title = search->judge->api.names->title;
    if (scripted)
        printf(ngettext("\nThe %s allocator keeps %zu of %zu rule on this script.\n",
                        "\nThe %s allocator keeps %zu of %zu rules on this script.\n", judged),
               title, passed, judged);
    else
        printf(ngettext("\nThe %s allocator keeps %zu of %zu rule, over %zu sequences of calls.\n",
                        "\nThe %s allocator keeps %zu of %zu rules, over %zu sequences of calls.\n",
                        judged),
               title, passed, judged, search->sequences);
    return passed == judged;
}

/* Which block an offset names depends on the allocator, so the calls before it have to be made.
 * False if they go wrong. */
static bool name_block(struct judge *judge, const struct sequence *before, struct call *call)
{
    struct trial trial = executor_run(&judge->executor, before);
    if (!trial.finished)
        return false;
    struct snapshot snapshot = snapshot_after(&trial, trial.done);
    const struct lifetime *lifetime = snapshot.live;
    while (lifetime < snapshot.dead &&
           lifetime->bytes.start != snapshot_origin(&trial) + call->size)
        lifetime++;
    if (lifetime == snapshot.dead)
        give_up(STATUS_BAD_USAGE,
                _("%s: \"l %zu\" frees an offset at which this allocator has no live block. "
                  "\"f N\" names a block for any allocator"),
                judge->script_name, call->size);
    *call = (struct call){.kind = CALL_FREE, .block = lifetime->block};
    snapshot_destroy(&snapshot);
    return true;
}

/* The script as this allocator can run it. */
static struct sequence fit_script(struct judge *judge)
{
    struct sequence fitted = {0};
    for (size_t i = 0; i < judge->script.count; i++) {
        struct call call = judge->script.calls[i];
        if (call.kind == CALL_FREE_AT && !name_block(judge, &fitted, &call))
            break;
        if (api_can(&judge->api, &call))
            sequence_add(&fitted, call);
        else if (call.kind != CALL_SHOW)
            give_up(STATUS_BAD_USAGE, _("%s: the allocator has no function for \"%s\""),
                    judge->script_name, call_as_operation(&call).text);
    }
    return fitted;
}

int judge_run(struct judge *judge)
{
    judge->executor.program = build_checked(&judge->sources, &judge->api);
    judge->executor.interface = judge->api.interface;
    judge->executor.arena_bytes = arena_bytes_from_options();
    executor_open(&judge->executor);
    executor_forgive_unset(&judge->executor, true);
    judge->profile = profile_measure(&judge->executor, &judge->api);

    struct search search = {.judge = judge};
    for (enum rule_id rule = 0; rule < RULE_COUNT; rule++)
        if (!(judge->skipped & RULE_BIT(rule)) && rule_exemption(rule, judge) == NULL)
            search.wanted |= RULE_BIT(rule);
    bool scripted = judge->script_name != NULL;
    struct sequence script = fit_script(judge);
    if (scripted)
        search_script(&search, &script);
    else
        search_workloads(&search);
    executor_close(&judge->executor);

    bool sound = verdict_give(&search);
    results_write(judge->sources.files.list[0]);
    if (sound)
        figures_print(judge, scripted ? &script : NULL);
    return sound ? EXIT_SUCCESS : flags_findings_status();
}
