/* Mistakes with a block's life, and damage to the allocator's own records. */
#include "explainer/kinds/describers.h"

#include "explainer/evidence/handles.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

bool described_poisoned_pointer(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static const struct {
        const char *followed, *given;
    } sentences[KIND_COUNT] = {
        [KIND_HEAP_OVERFLOW] =
            {N_("the program followed a pointer that was read from past the end of a block"),
             N_("%s was given a pointer that was read from past the end of a block")},
        [KIND_HEAP_UNDERFLOW] =
            {N_("the program followed a pointer that was read from before the start of a block"),
             N_("%s was given a pointer that was read from before the start of a block")},
        [KIND_USE_AFTER_FREE] =
            {N_("the program followed a pointer that was read from a freed block"),
             N_("%s was given a pointer that was read from a freed block")},
        [KIND_UNINITIALIZED_READ] = {N_("the program followed a pointer that was never set"),
                                     N_("%s was given a pointer that was never set")},
    };
    enum kind kind = diagnosis->finding->kind;
    if (diagnosis->finding->evidence != EVIDENCE_POISONED_POINTER)
        return false;
    fprintf(headline,
            _(diagnosis->call[0] != '\0' ? sentences[kind].given : sentences[kind].followed),
            diagnosis->call);
    blocks_add_life(details, diagnosis);
    return true;
}

/* The same, for a file or a directory that was closed, or should have been. */
static bool described_handle(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static const struct {
        const char *open, *given, *used, *used_by_program, *opened_at;
    } file = {N_("%s was given a file that is still open"),
              N_("%s was given a file that was already closed"),
              N_("%s used a file that was already closed"),
              N_("the program used a file that was already closed"),
              N_("the file (block #%u) was opened at %s")},
      directory = {N_("%s was given a directory that is still open"),
                   N_("%s was given a directory that was already closed"),
                   N_("%s used a directory that was already closed"),
                   N_("the program used a directory that was already closed"),
                   N_("the directory (block #%u) was opened at %s")};
    const struct finding *finding = diagnosis->finding;
    const struct handle *handle = handle_opened(diagnosis);
    if (handle == NULL)
        return false;
    const __typeof__(file) *sentences = handle_is_directory(handle) ? &directory : &file;
    fprintf(headline,
            _(!finding->block.freed                   ? sentences->open
              : finding->evidence == EVIDENCE_RELEASE ? sentences->given
              : diagnosis->call[0] != '\0' && !finding_is_later(finding)
                  ? sentences->used
                  : sentences->used_by_program),
            diagnosis->call);
    if (diagnosis->alloc != NULL)
        blocks_add_event(details, diagnosis, diagnosis->alloc, _(sentences->opened_at),
                         finding->block.number, style_site(diagnosis->alloc));
    if (diagnosis->release != NULL)
        blocks_add_event(details, diagnosis, diagnosis->release,
                         finding->kind == KIND_DOUBLE_FREE ? _("first closed at %s")
                                                           : _("closed at %s"),
                         style_site(diagnosis->release));
    return true;
}

void describe_use_after_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static action_sentences freed = {
        [PROGRAM_READ_BYTES] = N_("the program read %s from a block that was already freed"),
        [PROGRAM_WROTE_BYTES] = N_("the program wrote %s into a block that was already freed"),
        [CALL_READ_BYTES] = N_("%s read %s from a block that was already freed"),
        [CALL_WROTE_BYTES] = N_("%s wrote %s into a block that was already freed"),
        [CALL_READ] = N_("%s read from a block that was already freed"),
        [CALL_WROTE] = N_("%s wrote into a block that was already freed"),
        [PROGRAM_READ] = N_("the program read from a block that was already freed"),
        [PROGRAM_WROTE] = N_("the program wrote into a block that was already freed"),
        [SOMETHING_WROTE] = N_("something wrote into a block that was already freed"),
        [PROGRAM_USED] = N_("the program used a block that was already freed"),
    };
    static action_sentences moved = {
        [PROGRAM_READ_BYTES] =
            N_("the program read %s from a block that realloc had already moved"),
        [PROGRAM_WROTE_BYTES] =
            N_("the program wrote %s into a block that realloc had already moved"),
        [CALL_READ] = N_("%s read from a block that realloc had already moved"),
        [CALL_WROTE] = N_("%s wrote into a block that realloc had already moved"),
        [SOMETHING_WROTE] = N_("something wrote into a block that realloc had already moved"),
        [PROGRAM_USED] = N_("the program used a block that realloc had already moved"),
    };
    if (described_handle(headline, details, diagnosis) ||
        described_poisoned_pointer(headline, details, diagnosis))
        return;
    action_describe(headline, diagnosis, diagnosis->finding->block.moved ? moved : freed, NULL,
                    NULL);
    blocks_add_life(details, diagnosis);
}

void describe_double_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_handle(headline, details, diagnosis))
        return;
    fprintf(headline,
            diagnosis->finding->block.moved
                ? _("%s was given a block that realloc had already freed")
                : _("%s was given a block that was already freed"),
            diagnosis->call);
    blocks_add_life(details, diagnosis);
}

void describe_invalid_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_handle(headline, details, diagnosis))
        return;
    fprintf(headline,
            diagnosis->finding->block.address != 0
                ? _("%s was given an address that is not the start of a block")
                : _("%s was given an address that was never allocated"),
            diagnosis->call);
    blocks_add_life(details, diagnosis);
}

void describe_mismatched_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static const char *const makers[] = {
        [FAMILY_MALLOC] = "malloc", [FAMILY_NEW] = "new", [FAMILY_NEW_ARRAY] = "new[]"};
    const struct finding *finding = diagnosis->finding;
    if (finding->release.cause == RELEASE_SHORT_DELETE)
        fprintf(headline, _("delete took an object of %s for one of only %zu"),
                words_bytes(finding->block.size), finding->access.size);
    else
        fprintf(headline, _("%s was given a block that came from %s"), diagnosis->call,
                makers[finding->block.family]);
    blocks_add_life(details, diagnosis);
}

void describe_header(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->block.address != 0)
        fprintf(headline, _("something overwrote the allocator's record just before a block of %s"),
                words_bytes(diagnosis->finding->block.size));
    else
        fputs(_("something overwrote the allocator's record at the start of a free block"),
              headline);
    blocks_add_life(details, diagnosis);
}

void describe_free_list(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fputs(_("something overwrote the allocator's link just before a freed block"), headline);
    blocks_add_life(details, diagnosis);
}

void describe_overlap(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fprintf(headline, _("%s copied %s between places that overlap"), diagnosis->call,
            words_bytes(diagnosis->finding->access.size));
    blocks_add_life(details, diagnosis);
}

void describe_allocator_fault(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fputs(_("the allocator that is being tested broke a rule"), headline);
    blocks_add_life(details, diagnosis);
}
