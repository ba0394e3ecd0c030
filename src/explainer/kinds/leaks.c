/* Blocks that were never freed. */
#include "explainer/evidence/handles.h"
#include "explainer/evidence/helpers.h"
#include "explainer/evidence/lost.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/leak_loss.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/wording/words.h"

#include <string.h>

/* These keep a report within 40 lines. */
enum { LINES_SHOWN = 6, LINES_SHOWN_AFTER_LOSS = 3 };

/* As "48 bytes in 3 blocks". */
static const char *amount(size_t bytes, size_t blocks)
{
    /* TRANSLATORS: The first is a number of bytes, with its unit. */
    return string_format(ngettext("%s in %zu block", "%s in %zu blocks", blocks),
                         words_bytes(bytes), blocks);
}

static void add_holder(FILE *out, const struct diagnosis *diagnosis)
{
    const struct leak_facts *leak = &diagnosis->finding->leak;
    sentence_add(out,
                 ngettext("%zu of these blocks could be reached only through another lost block, "
                          "which was allocated at %s.",
                          "%zu of these blocks could be reached only through other lost blocks, "
                          "which were allocated at %s.",
                          leak->indirect_blocks),
                 leak->indirect_blocks, words_position(lead_of(diagnosis->holder)));
    sentence_add(out, _("Each block needs its own call to free: freeing one does not free those "
                        "that it points to."));
}

static void add_plain_loss(FILE *out, const struct diagnosis *diagnosis, size_t blocks)
{
    const char *target = diagnosis_allocation(diagnosis)->target;
    const struct handle *handle = handle_of(diagnosis);
    if (handle == NULL && strpbrk(or_empty(target), ">.[") != NULL)
        sentence_add(out,
                     _("The pointer was stored in %s. Free it before it is overwritten, and before "
                       "whatever holds it is freed."),
                     name_shown(target));
    else
        sentence_add(out,
                     ngettext("The program lost its last pointer to it without calling %s.",
                              "The program lost its last pointer to them without calling %s.",
                              blocks),
                     handle != NULL ? handle->releaser : "free");
}

/* What is left to say of blocks that none hang from. `blocks` counts the whole group's. */
static void add_how_lost(FILE *out, const struct diagnosis *diagnosis, size_t blocks)
{
    const struct leak_facts *leak = &diagnosis->finding->leak;
    const struct handle *handle = handle_of(diagnosis);
    if (leak->reachable_blocks == leak->blocks)
        sentence_add(out,
                     ngettext("The program still had a pointer to it when it ended.",
                              "The program still had a pointer to them when it ended.", blocks));
    else if (lost_block_is_a_containers(diagnosis))
        sentence_add(out,
                     ngettext("The C++ library allocated it, for an object such as a vector or "
                              "a string, whose destructor never ran. Delete the object that "
                              "holds that one. A base class needs a virtual destructor.",
                              "The C++ library allocated them, for an object such as a vector "
                              "or a string, whose destructor never ran. Delete the object that "
                              "holds that one. A base class needs a virtual destructor.",
                              blocks));
    else if (handle != NULL && handle->releaser == NULL)
        sentence_add(out,
                     ngettext("A library function allocated it. Its manual says how to release "
                              "what it returns.",
                              "A library function allocated them. Its manual says how to "
                              "release what it returns.",
                              blocks));
    else if (handle == NULL && leak->head_blocks == 0 && diagnosis->holder != NULL)
        add_holder(out, diagnosis);
    else if (diagnosis->hint_id == NULL)
        add_plain_loss(out, diagnosis, blocks);
}

static void add_shares(FILE *out, const struct diagnosis *diagnosis, struct shares shares)
{
    size_t limit = lost_of(diagnosis) != NULL ? LINES_SHOWN_AFTER_LOSS : LINES_SHOWN;
    for (const struct share *share = shares.each;
         share < shares.each + min_size(shares.count, limit); share++) {
        const char *size = amount(share->bytes, share->blocks);
        if (share->stack == NULL) {
            style_note(out, _("%s, allocated at an unknown place"), size);
        } else if (stacks_lead_alike(share->stack, diagnosis->alloc)) {
            style_note(out, _("%s, allocated on this same line"), size);
        } else {
            style_note(out, _("%s, allocated at %s"), size, style_site(share->stack));
            style_excerpt(out, share->stack, false);
        }
    }
    if (shares.count > limit)
        style_note(out,
                   ngettext("and more, from %zu other line", "and more, from %zu other lines",
                            shares.count - limit),
                   shares.count - limit);
}

static void add_structure(FILE *out, const struct diagnosis *diagnosis,
                          const struct leak_total *total)
{
    const struct leak_facts *whole = &total->whole;
    size_t hanging = whole->blocks - whole->head_blocks;
    struct draft paragraph;
    sentence_add(draft_open(&paragraph),
                 whole->reachable_blocks == whole->blocks
                     ? _("The program still had a pointer to %s.")
                     : _("The program lost its last pointer to %s."),
                 amount(whole->head_bytes, whole->head_blocks));
    sentence_add(paragraph.out,
                 ngettext("%zu more block could be reached only from there:",
                          "%zu more blocks could be reached only from there:", hanging),
                 hanging);
    add_paragraph(out, draft_close(&paragraph));
    add_shares(out, diagnosis, total->hanging);
    style_wrap(
        out, 0, 0,
        diagnosis->finding->block.family == FAMILY_MALLOC
            ? _("Each block needs its own call to free: freeing one does not free those that "
                "it points to.")
            : _("What comes from new needs a delete. That runs its destructor, which has to "
                "release the blocks that it points to."));
}

/* From the program's own malloc or new, and not some library's object. */
static bool is_programs_own(const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->block.family == FAMILY_MALLOC)
        return handle_of(diagnosis) == NULL;
    return !lost_block_is_a_containers(diagnosis);
}

static void add_headline(FILE *out, const struct handle *opened, const struct leak_facts *whole)
{
    size_t handles = whole->head_blocks > 0 ? whole->head_blocks : whole->blocks;
    if (opened == NULL)
        /* TRANSLATORS: As in "48 bytes in 3 blocks were never freed". The bytes choose the form. */
        fprintf(out, ngettext("%s was never freed", "%s were never freed", whole->bytes),
                amount(whole->bytes, whole->blocks));
    else if (handle_is_directory(opened))
        fprintf(out,
                ngettext("%zu directory was never closed", "%zu directories were never closed",
                         handles),
                handles);
    else
        fprintf(out, ngettext("%zu file was never closed", "%zu files were never closed", handles),
                handles);
}

static void add_origin(FILE *out, const struct diagnosis *diagnosis, const struct leak_total *total)
{
    const struct stack *alloc = diagnosis->alloc;
    bool leads = lost_of(diagnosis) == NULL;
    fputs("\n", out);
    fprintf(out, handle_opened(diagnosis) != NULL ? _("opened at %s\n") : _("allocated at %s\n"),
            style_site(alloc));
    style_excerpt(out, alloc, leads);
    if (helpers_count(alloc) > 0)
        style_note(out, _("by way of %s"), words_location(lead_of(alloc) - helpers_count(alloc)));
    style_callers(out, alloc, leads ? FAULT_CALLERS : BLOCK_CALLERS);
    if (total->heads.count > 1) {
        add_paragraph(out, _("The blocks that were lost there come from more than one line:"));
        add_shares(out, diagnosis, total->heads);
    }
}

static void add_doubtful_loss(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *freed = lost_doubtfully_at(diagnosis);
    if (freed != NULL)
        sentence_add(out,
                     _("A block that pointed to it was freed at %s, but the program may have had "
                       "another pointer then."),
                     words_location(lead_of(freed)));
}

void describe_leak(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    struct leak_total total = leak_total_of(diagnosis);
    const struct handle *opened = handle_opened(diagnosis);
    add_headline(headline, opened, &total.whole);
    leak_add_loss(details, diagnosis, &total);
    if (diagnosis->alloc != NULL)
        add_origin(details, diagnosis, &total);
    if (opened != NULL)
        return;
    bool is_structure =
        total.whole.head_blocks > 0 && total.hanging.count > 0 && is_programs_own(diagnosis);
    struct draft paragraph;
    FILE *out = draft_open(&paragraph);
    if (lost_of(diagnosis) == NULL)
        leak_add_contents(out, diagnosis, max_size(total.whole.head_blocks, 1));
    if (!is_structure)
        add_how_lost(out, diagnosis, total.whole.blocks);
    add_doubtful_loss(out, diagnosis);
    const char *text = draft_close(&paragraph);
    if (text[0] != '\0')
        add_paragraph(details, text);
    if (is_structure)
        add_structure(details, diagnosis, &total);
}
