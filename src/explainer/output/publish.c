#include "explainer/output/publish.h"

#include "explainer/hints/hints.h"
#include "explainer/kinds/tellers.h"
#include "explainer/output/json.h"
#include "explainer/output/page.h"
#include "explainer/program/facts.h"
#include "explainer/program/library.h"
#include "explainer/wording/pen.h"

#include <stdlib.h>
#include <string.h>

static bool trail_is_suppressed(const struct trail *trail, enum kind kind)
{
    struct patterns patterns = facts_suppressions();
    for (size_t i = 0; trail != NULL && i < trail->count; i++) {
        const struct place *place = &trail->places[i];
        if (place->owner != OWNER_HEAPGUARD &&
            (suppressions_match(patterns, kind, place->symbol) ||
             suppressions_match(patterns, kind, place->function) ||
             suppressions_match(patterns, kind, place->title) ||
             suppressions_match(patterns, kind, place->file) ||
             suppressions_match(patterns, kind, place->module)))
            return true;
    }
    return false;
}

static bool is_suppressed_as(const struct story *story, enum kind kind)
{
    return trail_is_suppressed(story->fault, kind) || trail_is_suppressed(story->alloc, kind) ||
           trail_is_suppressed(story->release, kind);
}

bool publish_is_suppressed(const struct story *story)
{
    return is_suppressed_as(story, story->finding->kind) ||
           is_suppressed_as(story, story->first_kind);
}

static void tell(struct story *story)
{
#define TELLER(constant, name, title, function) function,
    static teller *const tellers[KIND_COUNT] = {EACH_KIND(TELLER)};
    struct draft headline;
    struct draft details;
    if (!finding_is_of_smashed_frame(story->finding))
        hint_choose(story);
    tellers[story->finding->kind](draft_open(&headline), draft_open(&details), story);
    story->message = draft_close(&headline);
    story->details = draft_close(&details);
}

void publish_note(const char *text)
{
    library_tell(REQUEST_TEXT, 0, text, strlen(text));
}

void publish_story(struct story *story, size_t index, enum showing showing)
{
    tell(story);
    const char *colored = showing != NO_PAGE ? page_of(story) : NULL;
    const char *plain = showing != NO_PAGE ? pen_without_color(colored) : NULL;
    if (showing == SHOWN)
        publish_note(pen_fit_headline(question.wants_color ? colored : plain, question.columns));
    if (question.wants_json) {
        char *line = json_line_of(story, plain);
        library_tell(REQUEST_JSON, index, line, strlen(line));
        free(line);
    }
}
