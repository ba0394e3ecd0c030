#include "lab/judge/charge.h"

#include "cli/checked/findings.h"
#include "cli/complain.h"
#include "cli/results/inert.h"
#include "lab/judge/evidence.h"
#include "protocol/conversation.h"

#include <stdlib.h>
#include <string.h>

/* The player has no debug information, and libc's has no function of the student's. */
static json_t *own_frames(const json_t *report, const char *program)
{
    json_t *frames = json_array();
    size_t i = 0;
    json_t *frame = NULL;
    json_array_foreach(finding_stack(report, "fault"), i,
                       frame) if (json_object_get(frame, "line") != NULL &&
                                  strcmp(basename(finding_string(frame, "module")),
                                         basename(program)) == 0) json_array_append(frames, frame);
    if (json_array_size(frames) > 0)
        return frames;
    json_decref(frames);
    return NULL;
}

/* A finding that the player provoked, only to have its stack, is no cause. */
static void find_stack(struct charge *charge, struct exam *exam, const struct fault *fault,
                       const struct trial *trial)
{
    bool provoked = fault->watched != 0 || trial->mishap != MISHAP_NONE;
    json_t *report = bench_explain(&exam->bench, &charge->calls, fault->watched);
    charge->stack = own_frames(report, exam->bench.program);
    if (!provoked && charge->rule == RULE_SURVIVES)
        charge->cause = report;
    else
        json_decref(report);
}

struct charge charge_make(struct exam *exam, enum rule_id rule, struct sequence calls,
                          const struct fault *fault)
{
    struct charge charge = {.rule = rule, .calls = calls, .hint = fault->hint};
    struct trial trial = bench_run(&exam->bench, &charge.calls);
    FILE *streams[2];
    size_t lengths[2];
    for (int colored = 0; colored < 2; colored++) {
        streams[colored] = open_memstream(&charge.evidence[colored], &lengths[colored]);
        evidence_print_calls(streams[colored], exam, &trial);
        if (rule != RULE_THREADS)
            evidence_print_picture(streams[colored], colored, &trial, fault);
    }
    if (fault->has_stack)
        find_stack(&charge, exam, fault, &trial);
    for (int colored = 0; colored < 2; colored++) {
        if (json_object_get(charge.cause, "report") != NULL)
            evidence_print_report(streams[colored], finding_string(charge.cause, "report"),
                                  exam->bench.program);
        else if (charge.stack != NULL)
            evidence_print_stack(streams[colored], charge.stack,
                                 fault->watched != 0 ? "The store is at" : "It was at");
        fclose(streams[colored]);
    }
    charge.message = charge.cause == NULL ? formatted("%s", fault->message)
                                          : formatted("%s: %s", fault->message,
                                                      finding_string(charge.cause, "message"));
    return charge;
}

void charge_release(struct charge *charge)
{
    sequence_release(&charge->calls);
    free(charge->message);
    free(charge->evidence[false]);
    free(charge->evidence[true]);
    json_decref(charge->stack);
    json_decref(charge->cause);
}

bool charge_is_unset_read(const struct charge *charge)
{
    return finding_is(charge->cause, "uninitialized-read");
}

/* From malloc. */
static char *hint_text(const char *hint)
{
    enum { WIDTH = 100 };
    char *text = hint != NULL ? formatted("\nhint: %s\n", hint) : formatted("%s", "");
    for (char *line = text; strlen(line) > WIDTH;) {
        line = memrchr(line, ' ', WIDTH);
        *line = '\n';
    }
    return text;
}

char *charge_text(const struct charge *charge, bool colored)
{
    char *hint = hint_text(charge->hint);
    char *text =
        formatted("%sheapguard: rule %s is broken:%s %s\n%s%s", colored ? "\033[1;31m" : "",
                  rule_words[charge->rule].name, colored ? "\033[0m" : "", charge->message,
                  charge->evidence[colored], hint);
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

json_t *charge_json(const struct charge *charge)
{
    json_t *calls = json_array();
    for (size_t i = 0; i < charge->calls.count; i++)
        json_array_append_new(calls, json_string(call_as_order(&charge->calls.calls[i]).text));
    char *text = charge_text(charge, false);
    json_t *lines =
        json_pack("[{s:i, s:s, s:s, s:o, s:s, s:o, s:{s:O*}, s:o}]", "format", JSON_FORMAT, "kind",
                  "allocator-fault", "severity", "error", "message", inert_json(charge->message),
                  "rule", rule_words[charge->rule].name, "calls", calls, "stacks", "fault",
                  charge->stack, "report", inert_json(text));
    free(text);
    if (charge->cause != NULL && !is_plain_death(finding_string(charge->cause, "kind")))
        json_array_append(lines, charge->cause);
    return lines;
}
