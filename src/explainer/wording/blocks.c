#include "explainer/wording/blocks.h"

#include "explainer/wording/drawing.h"
#include "explainer/wording/pen.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

static bool have_same_callers(const struct trail *a, const struct trail *b)
{
    for (size_t i = a->lead + 1, j = b->lead + 1; i < a->count; i++, j++)
        if (j == b->count || !place_same_line(&a->places[i], &b->places[j]))
            return false;
    return true;
}

void blocks_add_site(FILE *out, const struct story *story, const struct trail *trail)
{
    const struct place *lead = lead_of(trail);
    bool line_shown = false;
    bool callers_shown = false;
    if (story->fault != NULL && !finding_is_later(story->finding)) {
        const struct place *fault = lead_of(story->fault);
        line_shown = lead->file == fault->file && lead->line + 1 >= fault->line &&
                     lead->line <= fault->line + 1;
        callers_shown = have_same_callers(trail, story->fault);
    }
    pen_lead(out, trail);
    if (!line_shown)
        pen_excerpt(out, trail, false);
    if (!callers_shown)
        pen_callers(out, trail, BLOCK_CALLERS);
}

void blocks_add_drawing(FILE *out, const struct story *story)
{
    struct drawing drawing = drawing_of(story);
    if (drawing.cells == NULL)
        return;
    fprintf(out, "  %s\n  ", drawing.cells);
    pen_add(out, INK_ERROR, drawing.marks);
    fputs("\n", out);
}

/* Which part of a block was used, where it is the block's state that is wrong and not the place. */
static void add_part(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t offset = (size_t)finding_offset(finding);
    size_t count = story_element_count(story);
    if ((finding->kind != KIND_USE_AFTER_FREE && finding->kind != KIND_UNINITIALIZED_READ) ||
        !finding_has_offset(finding) || count == 0 || offset >= finding->block.size ||
        story->alloc == NULL || story->alloc->allocation.element.size != story->element.size ||
        finding->access.size > story->element.size ||
        (story->call[0] != '\0' && !finding_is_later(finding)))
        return;
    bool is_whole = story->statement.follows_whole_struct && !finding_is_later(finding);
    const char *member = is_whole ? NULL : story->alloc->allocation.member;
    if (member == NULL && count == 1)
        return;
    fprintf(out, "  the part that was %s is",
            finding->access.type == ACCESS_WRITE ? "written" : "used");
    if (member != NULL)
        fprintf(out, " the member %s%s", name_shown(member), count > 1 ? " of" : "");
    if (count > 1)
        fprintf(out, " element [%zu]", offset / story->element.size);
    fputs("\n", out);
}

static void add_overlap(FILE *out, const struct finding *finding)
{
    size_t from = finding->source - finding->block.address;
    size_t to = (size_t)finding_offset(finding);
    size_t last = finding->access.size - 1;
    if (finding->kind == KIND_OVERLAPPING_COPY && from < finding->block.size)
        fprintf(out, "  its bytes %zu to %zu were to be copied onto bytes %zu to %zu\n", from,
                from + last, to, to + last);
}

void blocks_add_life(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    if (finding->block.address == 0)
        return;
    fprintf(out, "\n%sblock #%" PRIu32 ", %zu byte%s",
            finding->evidence == EVIDENCE_POISONED_POINTER ? "the pointer came from " : "",
            finding->block.number, COUNTED(finding->block.size));
    fputs(story->alloc != NULL ? ", allocated at " : "\n", out);
    if (story->alloc != NULL)
        blocks_add_site(out, story, story->alloc);
    blocks_add_drawing(out, story);
    add_part(out, story);
    add_overlap(out, finding);
    if (story->release == NULL)
        return;
    fprintf(out, "\n%s at ",
            finding->block.moved                ? "moved by realloc"
            : finding->kind == KIND_DOUBLE_FREE ? "first freed"
                                                : "freed");
    blocks_add_site(out, story, story->release);
}
