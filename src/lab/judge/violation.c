#include "lab/judge/violation.h"

#include "base/columns.h"
#include "cli/capture/findings.h"
#include "cli/untrusted.h"
#include "lab/judge/evidence.h"
#include "protocol/conversation.h"

#include <stdlib.h>
#include <string.h>

/* The harness has no debug information, and libc's has no function of the student's. */
static json_t *own_frames(const json_t *report, const char *program)
{
    json_t *frames = json_array();
    const json_t *stack = finding_stack(report, "fault");
    for (size_t i = 0; i < json_array_size(stack); i++) {
        json_t *frame = json_array_get(stack, i);
        if (json_object_get(frame, "line") != NULL &&
            strcmp(basename(finding_string(frame, "module")), basename(program)) == 0)
            json_array_append(frames, frame);
    }
    if (json_array_size(frames) > 0)
        return frames;
    json_decref(frames);
    return NULL;
}

/* A finding that the harness provoked, only to have its stack, is no cause. */
static void find_stack(struct violation *violation, struct judge *judge,
                       const struct failure *failure, const struct trial *trial)
{
    bool provoked = failure->watched != 0 || trial->symptom != SYMPTOM_NONE;
    json_t *report = executor_explain(&judge->executor, &violation->calls, failure->watched);
    violation->stack = own_frames(report, judge->executor.program);
    if (!provoked && violation->rule == RULE_SURVIVES)
        violation->cause = report;
    else
        json_decref(report);
}

struct violation violation_make(struct judge *judge, enum rule_id rule, struct sequence calls,
                                const struct failure *failure)
{
    struct violation violation = {.rule = rule, .calls = calls, .hint = failure->hint};
    struct trial trial = executor_run(&judge->executor, &violation.calls);
    FILE *streams[2];
    size_t lengths[2];
    for (int colored = 0; colored < 2; colored++) {
        streams[colored] = open_memstream(&violation.evidence[colored], &lengths[colored]);
        evidence_print_calls(streams[colored], judge, &trial);
        if (rule != RULE_THREADS)
            evidence_print_picture(streams[colored], colored, &trial, failure);
    }
    if (failure->has_stack)
        find_stack(&violation, judge, failure, &trial);
    for (int colored = 0; colored < 2; colored++) {
        if (json_object_get(violation.cause, "report") != NULL)
            evidence_print_report(streams[colored], finding_string(violation.cause, "report"),
                                  judge->executor.program);
        else if (violation.stack != NULL)
            evidence_print_stack(streams[colored], violation.stack, failure->watched != 0);
        fclose(streams[colored]);
    }
    violation.message =
        violation.cause == NULL
            ? formatted("%s", failure->message)
            : formatted(_("%s: %s"), failure->message, finding_string(violation.cause, "message"));
    return violation;
}

void violation_destroy(struct violation *violation)
{
    sequence_destroy(&violation->calls);
    free(violation->message);
    free(violation->evidence[false]);
    free(violation->evidence[true]);
    json_decref(violation->stack);
    json_decref(violation->cause);
}

bool violation_is_unset_read(const struct violation *violation)
{
    return finding_is(violation->cause, "uninitialized-read");
}

/* From malloc. */
static char *hint_text(const char *hint)
{
    enum { WIDTH = 100 };
    char *text = hint != NULL ? formatted(_("\nhint: %s\n"), hint) : formatted("%s", "");
    char *space = NULL;
    int column = 0;
    for (char *at = text; *at != '\0'; at++) {
        if (starts_a_character(*at) && ++column > WIDTH && space != NULL) {
            *space = '\n';
            at = space;
            space = NULL;
            column = 1;
        } else if (*at == ' ') {
            space = at;
        }
    }
    return text;
}

char *violation_text(const struct violation *violation, bool colored)
{
    char *hint = hint_text(violation->hint);
    char *text =
        formatted("%sheapguard: %s%s %s\n%s%s", colored ? "\033[1;31m" : "",
                  phrase_of(_("rule %s is broken:"), rule_words[violation->rule].name).text,
                  colored ? "\033[0m" : "", violation->message, violation->evidence[colored], hint);
    free(hint);
    return text;
}

static bool is_plain_death(const char *kind)
{
    static const char *const kinds[] = {"null-dereference", "wild-access",      "stack-exhaustion",
                                        "division-by-zero", "failed-assertion", "fatal-signal"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strcmp(kind, kinds[i]) == 0)
            return true;
    return false;
}

json_t *violation_json(const struct violation *violation)
{
    json_t *calls = json_array();
    for (size_t i = 0; i < violation->calls.count; i++)
        json_array_append_new(calls,
                              json_string(call_as_operation(&violation->calls.calls[i]).text));
    char *text = violation_text(violation, false);
    json_t *lines = json_pack("[{s:i, s:s, s:s, s:o, s:s, s:o, s:{s:O*}, s:o}]", "format",
                              JSON_FORMAT, "kind", "allocator-fault", "severity", "error",
                              "message", escaped_json(violation->message), "rule",
                              rule_words[violation->rule].name, "calls", calls, "stacks", "fault",
                              violation->stack, "report", escaped_json(text));
    free(text);
    if (violation->cause != NULL && !is_plain_death(finding_string(violation->cause, "kind")))
        json_array_append(lines, violation->cause);
    return lines;
}
