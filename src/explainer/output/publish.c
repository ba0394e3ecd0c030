#include "explainer/output/publish.h"

#include "explainer/hints/hints.h"
#include "explainer/kinds/describers.h"
#include "explainer/output/json.h"
#include "explainer/output/page.h"
#include "explainer/program/facts.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/style.h"

#include <stdlib.h>
#include <string.h>

static bool stack_is_suppressed(const struct stack *stack, enum kind kind)
{
    struct patterns patterns = facts_suppressions();
    for (size_t i = 0; stack != NULL && i < stack->count; i++) {
        const struct location *location = &stack->locations[i];
        if (location->owner != OWNER_HEAPGUARD &&
            (suppressions_match(patterns, kind, location->symbol) ||
             suppressions_match(patterns, kind, location->function) ||
             suppressions_match(patterns, kind, location->title) ||
             suppressions_match(patterns, kind, location->file) ||
             suppressions_match(patterns, kind, location->module)))
            return true;
    }
    return false;
}

static bool is_suppressed_as(const struct diagnosis *diagnosis, enum kind kind)
{
    return stack_is_suppressed(diagnosis->fault, kind) ||
           stack_is_suppressed(diagnosis->alloc, kind) ||
           stack_is_suppressed(diagnosis->release, kind);
}

bool publish_is_suppressed(const struct diagnosis *diagnosis)
{
    return is_suppressed_as(diagnosis, diagnosis->finding->kind) ||
           is_suppressed_as(diagnosis, diagnosis->first_kind);
}

static void tell(struct diagnosis *diagnosis)
{
#define DESCRIBER(constant, name, title, function) function,
    static describer *const describers[KIND_COUNT] = {EACH_KIND(DESCRIBER)};
    struct draft headline;
    struct draft details;
    if (!finding_is_of_smashed_frame(diagnosis->finding))
        hint_choose(diagnosis);
    describers[diagnosis->finding->kind](draft_open(&headline), draft_open(&details), diagnosis);
    arithmetic_add_as_cause(details.out, diagnosis);
    diagnosis->message = draft_close(&headline);
    diagnosis->details = draft_close(&details);
}

void publish_note(const char *text)
{
    runtime_send(REQUEST_TEXT, 0, text, strlen(text));
}

void publish_diagnosis(struct diagnosis *diagnosis, size_t index, enum showing showing)
{
    tell(diagnosis);
    const char *colored = showing != NO_PAGE ? page_of(diagnosis) : NULL;
    const char *plain = showing != NO_PAGE ? style_without_color(colored) : NULL;
    if (showing == SHOWN)
        publish_note(style_fit_headline(question.wants_color ? colored : plain, question.columns));
    if (question.wants_json) {
        char *line = json_line_of(diagnosis, plain);
        runtime_send(REQUEST_JSON, index, line, strlen(line));
        free(line);
    }
}
