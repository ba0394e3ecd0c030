#include "explainer/wording/blocks.h"

#include "explainer/wording/drawing.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

static bool have_same_callers(const struct stack *a, const struct stack *b)
{
    for (size_t i = a->lead + 1, j = b->lead + 1; i < a->count; i++, j++)
        if (j == b->count || !location_same_line(&a->locations[i], &b->locations[j]))
            return false;
    return true;
}

void blocks_add_site(FILE *out, const struct diagnosis *diagnosis, const struct stack *stack)
{
    const struct location *lead = lead_of(stack);
    bool line_shown = false;
    bool callers_shown = false;
    if (diagnosis->fault != NULL && !finding_is_later(diagnosis->finding)) {
        const struct location *fault = lead_of(diagnosis->fault);
        line_shown = lead->file == fault->file && lead->line + 1 >= fault->line &&
                     lead->line <= fault->line + 1;
        callers_shown = have_same_callers(stack, diagnosis->fault);
    }
    style_lead(out, stack);
    if (!line_shown)
        style_excerpt(out, stack, false);
    if (!callers_shown)
        style_callers(out, stack, BLOCK_CALLERS);
}

void blocks_add_drawing(FILE *out, const struct diagnosis *diagnosis)
{
    struct drawing drawing = drawing_of(diagnosis);
    if (drawing.cells == NULL)
        return;
    fprintf(out, "  %s\n  ", drawing.cells);
    style_add(out, INK_ERROR, drawing.marks);
    fputs("\n", out);
}

/* Which part of a block was used, where it is the block's state that is wrong and not the place. */
static void add_part(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t offset = (size_t)finding_offset(finding);
    size_t count = diagnosis_element_count(diagnosis);
    if ((finding->kind != KIND_USE_AFTER_FREE && finding->kind != KIND_UNINITIALIZED_READ) ||
        !finding_has_offset(finding) || count == 0 || offset >= finding->block.size ||
        diagnosis->alloc == NULL ||
        diagnosis->alloc->allocation.element.size != diagnosis->element.size ||
        finding->access.size > diagnosis->element.size ||
        (diagnosis->call[0] != '\0' && !finding_is_later(finding)))
        return;
    bool is_whole = diagnosis->statement.follows_whole_struct && !finding_is_later(finding);
    const char *member = is_whole ? NULL : diagnosis->alloc->allocation.member;
    if (member == NULL && count == 1)
        return;
    fprintf(out, "  the part that was %s is",
            finding->access.type == ACCESS_WRITE ? "written" : "used");
    if (member != NULL)
        fprintf(out, " the member %s%s", name_shown(member), count > 1 ? " of" : "");
    if (count > 1)
        fprintf(out, " element [%zu]", offset / diagnosis->element.size);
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

void blocks_add_life(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->block.address == 0)
        return;
    fprintf(out, "\n%sblock #%" PRIu32 ", %zu byte%s",
            finding->evidence == EVIDENCE_POISONED_POINTER ? "the pointer came from " : "",
            finding->block.number, COUNTED(finding->block.size));
    fputs(diagnosis->alloc != NULL ? ", allocated at " : "\n", out);
    if (diagnosis->alloc != NULL)
        blocks_add_site(out, diagnosis, diagnosis->alloc);
    blocks_add_drawing(out, diagnosis);
    add_part(out, diagnosis);
    add_overlap(out, finding);
    if (diagnosis->release == NULL)
        return;
    fprintf(out, "\n%s at ",
            finding->block.moved                ? "moved by realloc"
            : finding->kind == KIND_DOUBLE_FREE ? "first freed"
                                                : "freed");
    blocks_add_site(out, diagnosis, diagnosis->release);
}
