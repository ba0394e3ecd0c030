#include "explainer/wording/blocks.h"

#include "explainer/wording/drawing.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <stdarg.h>

static bool have_same_callers(const struct stack *a, const struct stack *b)
{
    for (size_t i = a->lead + 1, j = b->lead + 1; i < a->count; i++, j++)
        if (j == b->count || !location_same_line(&a->locations[i], &b->locations[j]))
            return false;
    return true;
}

void blocks_add_event(FILE *out, const struct diagnosis *diagnosis, const struct stack *stack,
                      const char *format, ...)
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
    va_list arguments;
    va_start(arguments, format);
    fputs("\n", out);
    vfprintf(out, format, arguments);
    fputs("\n", out);
    va_end(arguments);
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
    size_t index = offset / diagnosis->element.size;
    bool wrote = finding->access.type == ACCESS_WRITE;
    if (member != NULL && count > 1)
        style_note(out,
                   wrote ? _("the part that was written is the member %s of element [%zu]")
                         : _("the part that was used is the member %s of element [%zu]"),
                   name_shown(member), index);
    else if (member != NULL)
        style_note(out,
                   wrote ? _("the part that was written is the member %s")
                         : _("the part that was used is the member %s"),
                   name_shown(member));
    else if (count > 1)
        style_note(out,
                   wrote ? _("the part that was written is element [%zu]")
                         : _("the part that was used is element [%zu]"),
                   index);
}

static void add_overlap(FILE *out, const struct finding *finding)
{
    size_t from = finding->source - finding->block.address;
    size_t to = (size_t)finding_offset(finding);
    size_t last = finding->access.size - 1;
    if (finding->kind == KIND_OVERLAPPING_COPY && from < finding->block.size)
        style_note(out, _("its bytes %zu to %zu were to be copied onto bytes %zu to %zu"), from,
                   from + last, to, to + last);
}

void blocks_add_life(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->block.address == 0)
        return;
    const char *size = words_bytes(finding->block.size);
    if (diagnosis->alloc == NULL)
        fprintf(out, "\n%s\n", string_format(_("block #%u, %s"), finding->block.number, size));
    else
        blocks_add_event(out, diagnosis, diagnosis->alloc,
                         finding->evidence == EVIDENCE_POISONED_POINTER
                             ? _("the pointer came from block #%u, %s, allocated at %s")
                             : _("block #%u, %s, allocated at %s"),
                         finding->block.number, size, style_site(diagnosis->alloc));
    blocks_add_drawing(out, diagnosis);
    add_part(out, diagnosis);
    add_overlap(out, finding);
    if (diagnosis->release != NULL)
        blocks_add_event(out, diagnosis, diagnosis->release,
                         finding->block.moved                ? _("moved by realloc at %s")
                         : finding->kind == KIND_DOUBLE_FREE ? _("first freed at %s")
                                                             : _("freed at %s"),
                         style_site(diagnosis->release));
}
