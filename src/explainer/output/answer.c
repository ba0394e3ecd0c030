#include "explainer/output/answer.h"

#include "explainer/evidence/inquiry.h"
#include "explainer/evidence/signs.h"
#include "explainer/output/leak_list.h"
#include "explainer/output/publish.h"
#include "explainer/program/facts.h"
#include "explainer/program/library.h"
#include "explainer/wording/words.h"

static uint64_t key_with_line(uint64_t key, const struct trail *trail)
{
    if (trail == NULL)
        return key;
    const struct place *place = lead_of(trail);
    for (const char *each = or_empty(place->line ? place->file : place->module); *each; each++)
        key = key_with(key, (unsigned char)*each);
    return key_with(key, place->line ? place->line : place->offset);
}

static uint64_t key_of(const struct story *story)
{
    const struct finding *finding = story->finding;
    uint64_t key = key_with_line(key_with(finding->warning, finding->kind), story->fault);
    return finding_is_unset_load(finding) ? key : key_with_line(key, story->alloc);
}

static bool was_told_before(uint64_t key)
{
    bool seen = false;
    library_ask(REQUEST_SEEN, key, &seen, sizeof seen);
    return seen;
}

static bool is_harmless(const struct story *story)
{
    return finding_may_be_a_copy(story->finding) &&
           (story->statement.may_load_unset || story->statement.only_copies);
}

static struct conclusion tell_finding(const struct finding *given)
{
    struct story *story = inquiry_into(given);
    struct finding *finding = story->finding;
    if (publish_is_suppressed(story) || is_harmless(story))
        return (struct conclusion){0};
    /* What may be correct must not fail the program, whatever the options ask. */
    bool in_doubt = story_may_be_a_copy(story);
    finding->warning |= in_doubt;
    uint64_t key = key_of(story);
    if ((question.once || in_doubt) && was_told_before(key))
        return (struct conclusion){0};
    publish_story(story, 0, SHOWN);
    return (struct conclusion){.told = 1, .errors = !finding->warning, .key = key};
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
