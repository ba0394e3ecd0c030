#include "explainer/kinds/leak_loss.h"

#include "explainer/evidence/handles.h"
#include "explainer/evidence/lost.h"
#include "explainer/wording/block_contents.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

/* With several blocks, the sentences are about the first. */
static void add_pointer(FILE *out, const struct lost *lost, bool is_certain, size_t blocks)
{
    const char *pointer = name_shown(lost->pointer);
    if (lost->cause == LOSS_THREAD_RESULT)
        sentence_add(out, ngettext("The last pointer to it was the thread's result.",
                                   "The last pointer to each was a thread's result.", blocks));
    else if (lost->cause == LOSS_RESULT && lost->callee != NULL)
        sentence_add(out,
                     ngettext("The last pointer to it was the result of %s.",
                              "The last pointer to each was the result of %s.", blocks),
                     name_shown(lost->callee));
    else if (lost->container != NULL)
        sentence_add(out, ngettext("The last pointer to it was in an object of the C++ library.",
                                   "The last pointer to each was in an object of the C++ library.",
                                   blocks));
    else if (lost->pointer != NULL && lost->cursor_end != NULL && lost->cursor != NULL)
        sentence_add(
            out,
            ngettext("The last link to it was %s. After that only %s pointed to it, "
                     "until %s.",
                     "The last link to the first block was %s. After that only %s pointed to "
                     "it, until %s.",
                     blocks),
            pointer, name_shown(lost->cursor), words_position(lead_of(lost->cursor_end)));
    else if (lost->pointer != NULL && !is_certain)
        sentence_add(out,
                     ngettext("The last pointer to it that heapguard saw was %s.",
                              "The last pointer to the first block that heapguard saw was %s.",
                              blocks),
                     pointer);
    else if (lost->pointer != NULL)
        sentence_add(out,
                     ngettext("The last pointer to it was %s.",
                              "The last pointer to the first block was %s.", blocks),
                     pointer);
    else if (lost->cause == LOSS_HOLDER_FREED)
        sentence_add(out,
                     ngettext("A pointer to it lay in the block that this line frees.",
                              "A pointer to each lay in a block that this line frees.", blocks));
}

void leak_add_contents(FILE *out, const struct diagnosis *diagnosis, size_t blocks)
{
    const struct lost *lost = lost_of(diagnosis);
    const struct handle *handle = handle_of(diagnosis);
    if (diagnosis->alloc == NULL ||
        (handle != NULL && diagnosis->finding->block.family == FAMILY_MALLOC))
        return;
    struct element element = diagnosis->alloc->allocation.element;
    if (element.class == ELEMENT_UNKNOWN && lost != NULL)
        element = type_element(lost->type);
    const char *contents = block_contents(diagnosis, element);
    if (block_was_never_written(&diagnosis->finding->block))
        sentence_add(out, ngettext("Nothing was ever stored in the block.",
                                   "Nothing was ever stored in the first block.", blocks));
    else if (contents != NULL)
        sentence_add(out, ngettext("The block holds %s.", "The first block holds %s.", blocks),
                     contents);
}

void leak_add_loss(FILE *out, const struct diagnosis *diagnosis, const struct leak_total *total)
{
    const struct lost *lost = lost_of(diagnosis);
    if (lost == NULL)
        return;
    fputs("\n", out);
    fprintf(out, _("lost at %s\n"), style_site(lost->stack));
    style_excerpt(out, lost->stack, true);
    style_callers(out, lost->stack, BLOCK_CALLERS);

    struct draft note;
    size_t blocks = max_size(total->whole.head_blocks, 1);
    add_pointer(draft_open(&note), lost, diagnosis->finding->leak.loss.certainty == LOSS_COUNTED,
                blocks);
    leak_add_contents(note.out, diagnosis, blocks);
    if (total->unplaced_blocks > 0)
        sentence_add(note.out,
                     ngettext("For %zu of the blocks, it is not known where it was lost.",
                              "For %zu of the blocks, it is not known where they were lost.",
                              total->unplaced_blocks),
                     total->unplaced_blocks);
    const char *text = draft_close(&note);
    if (text[0] != '\0') {
        fputs("  ", out);
        style_wrap(out, 2, 2, text);
    }
}
