#include "explainer/output/answer.h"

#include "explainer/evidence/diagnose.h"
#include "explainer/output/leak_list.h"
#include "explainer/output/publish.h"
#include "explainer/program/facts.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/words.h"
#include "guards/poison.h"

static uint64_t key_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    /* Two lines may meet in either order, and on each node of a container. */
    if (finding->kind == KIND_DATA_RACE)
        return key_with(finding->kind, stack_key(diagnosis->fault) +
                                           stack_key(stack_of_id(finding->threads.each[1].stack)));
    uint64_t key = key_with(key_with(finding->warning, finding->kind), stack_key(diagnosis->fault));
    return finding_is_unset_load(finding) ? key : key_with(key, stack_key(diagnosis->alloc));
}

static bool was_told_before(uint64_t key)
{
    bool seen = false;
    runtime_ask(REQUEST_SEEN, key, &seen, sizeof seen);
    return seen;
}

static struct conclusion tell_finding(const struct finding *given)
{
    struct diagnosis *diagnosis = diagnose(given);
    if (publish_is_suppressed(diagnosis))
        return (struct conclusion){0};
    uint64_t key = key_of(diagnosis);
    if (question.once && was_told_before(key))
        return (struct conclusion){0};
    publish_diagnosis(diagnosis, 0, SHOWN);
    return (struct conclusion){
        .told = 1,
        .errors = !given->warning,
        .key = key,
        .line = stack_key(diagnosis->fault),
        .frame = diagnosis->fault != NULL ? lead_of(diagnosis->fault)->frame : 0,
    };
}

void answer_question(void)
{
    poison_key = question.poison_key;
    struct conclusion conclusion = {0};
    if (question.topic == TOPIC_FINDING) {
        conclusion = tell_finding(facts_findings());
    } else if (question.topic == TOPIC_LEAKS) {
        conclusion = leak_list_tell(facts_findings(), question.count);
    } else {
        const struct stack *site = stack_of_id(question.site);
        publish_note(site != NULL ? words_location(lead_of(site)) : _("an unknown place"));
    }
    runtime_send(REQUEST_CONCLUSION, 0, &conclusion, sizeof conclusion);
}
