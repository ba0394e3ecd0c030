#include "explainer/output/answer.h"

#include "explainer/evidence/inquiry.h"
#include "explainer/evidence/signs.h"
#include "explainer/output/leak_list.h"
#include "explainer/output/publish.h"
#include "explainer/program/facts.h"
#include "explainer/program/library.h"
#include "explainer/wording/words.h"

static uint64_t key_of(const struct story *story)
{
    const struct finding *finding = story->finding;
    uint64_t key = key_with(key_with(finding->warning, finding->kind), trail_key(story->fault));
    return finding_is_unset_load(finding) ? key : key_with(key, trail_key(story->alloc));
}

static bool was_told_before(uint64_t key)
{
    bool seen = false;
    library_ask(REQUEST_SEEN, key, &seen, sizeof seen);
    return seen;
}

static bool may_be_harmless(const struct story *story)
{
    /* The unset half of an integer may be masked off, and that of a struct never looked at. */
    const struct declaration *local = &story->declaration;
    enum value_type type = type_value(local->type);
    if (story_used_half_set_local(story))
        return type != VALUE_REAL &&
               (local->input.reader == NULL || (type != VALUE_SIGNED && type != VALUE_UNSIGNED));
    return finding_may_be_a_copy(story->finding) && !story->statement.uses_what_it_loads;
}

static struct conclusion tell_finding(const struct finding *given)
{
    struct story *story = inquiry_into(given);
    if (publish_is_suppressed(story) || may_be_harmless(story))
        return (struct conclusion){0};
    uint64_t key = key_of(story);
    if (question.once && was_told_before(key))
        return (struct conclusion){0};
    publish_story(story, 0, SHOWN);
    return (struct conclusion){
        .told = 1, .errors = !given->warning, .key = key, .line = trail_key(story->fault)};
}

void answer_question(void)
{
    struct conclusion conclusion = {0};
    if (question.topic == TOPIC_FINDING) {
        conclusion = tell_finding(facts_findings());
    } else if (question.topic == TOPIC_LEAKS) {
        conclusion = leak_list_tell(facts_findings(), question.count);
    } else {
        const struct trail *site = trail_of_stack(question.site);
        publish_note(site != NULL ? words_place(lead_of(site)) : "an unknown place");
    }
    library_tell(REQUEST_CONCLUSION, 0, &conclusion, sizeof conclusion);
}
