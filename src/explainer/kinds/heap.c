/* Mistakes with a block. */
#include "explainer/kinds/heap.h"

#include "explainer/evidence/handles.h"
#include "explainer/evidence/inspection.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

bool described_poisoned_pointer(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static const char *const origins[KIND_COUNT] = {
        [KIND_HEAP_OVERFLOW] = "was read from past the end of a block",
        [KIND_HEAP_UNDERFLOW] = "was read from before the start of a block",
        [KIND_USE_AFTER_FREE] = "was read from a freed block",
        [KIND_UNINITIALIZED_READ] = "was never set",
    };
    const struct finding *finding = diagnosis->finding;
    if (finding->evidence != EVIDENCE_POISONED_POINTER)
        return false;
    fprintf(headline, "%s %s a pointer that %s", action_actor(diagnosis),
            finding->call != NULL ? "was given" : "followed", origins[finding->kind]);
    blocks_add_life(details, diagnosis);
    return true;
}

/* The same, for a file or a directory that was closed, or should have been. */
static bool described_handle(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct handle *handle = handle_opened(diagnosis);
    if (handle == NULL)
        return false;
    fprintf(headline, "%s %s a %s that %s", action_actor(diagnosis),
            finding->evidence == EVIDENCE_RELEASE ? "was given" : "used", handle->noun,
            finding->block.freed ? "was already closed" : "is still open");
    if (diagnosis->alloc != NULL) {
        fprintf(details, "\nthe %s (block #%" PRIu32 ") was opened at ", handle->noun,
                finding->block.number);
        blocks_add_site(details, diagnosis, diagnosis->alloc);
    }
    if (diagnosis->release != NULL) {
        fputs(finding->kind == KIND_DOUBLE_FREE ? "\nfirst closed at " : "\nclosed at ", details);
        blocks_add_site(details, diagnosis, diagnosis->release);
    }
    return true;
}

void describe_heap_overflow(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t size = finding->block.size;
    size_t offset = (size_t)finding_offset(finding);
    if (described_poisoned_pointer(headline, details, diagnosis))
        return;
    fputs(action_of(diagnosis), headline);
    if (finding->evidence == EVIDENCE_STRING && offset < size)
        fprintf(headline, " that runs past the end of a block of %zu byte%s", COUNTED(size));
    /* Or the size would be read as the distance. */
    else if (offset > size && action_has_size(finding))
        fprintf(headline, ", starting %zu byte%s after the end of a block of %zu byte%s",
                COUNTED(offset - size), COUNTED(size));
    else if (offset >= size || finding->access.size == 0)
        fprintf(headline, " past the end of a block of %zu byte%s", COUNTED(size));
    else if (offset == 0)
        fprintf(headline, " %s a block of %zu", action_preposition(diagnosis), size);
    else
        fprintf(headline, " where a block of %zu has only %zu left", size, size - offset);
    blocks_add_life(details, diagnosis);
}

void describe_heap_underflow(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t before = (size_t)-finding_offset(finding);
    if (described_poisoned_pointer(headline, details, diagnosis))
        return;
    fputs(action_of(diagnosis), headline);
    if (action_has_size(finding) && before != finding->access.size)
        fprintf(headline, ", starting %zu byte%s", COUNTED(before));
    fprintf(headline, " before the start of a block of %zu byte%s", COUNTED(finding->block.size));
    blocks_add_life(details, diagnosis);
}

void describe_use_after_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_handle(headline, details, diagnosis) ||
        described_poisoned_pointer(headline, details, diagnosis))
        return;
    fprintf(headline, "%s %s a block that %s", action_of(diagnosis), action_preposition(diagnosis),
            diagnosis->finding->block.moved ? "realloc had already moved" : "was already freed");
    blocks_add_life(details, diagnosis);
}

void describe_double_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_handle(headline, details, diagnosis))
        return;
    fprintf(headline, "%s was given a block that %s", action_actor(diagnosis),
            diagnosis->finding->block.moved ? "realloc had already freed" : "was already freed");
    blocks_add_life(details, diagnosis);
}

void describe_invalid_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_handle(headline, details, diagnosis))
        return;
    fprintf(headline, "%s was given an address that %s", action_actor(diagnosis),
            diagnosis->finding->block.address != 0 ? "is not the start of a block"
                                                   : "was never allocated");
    blocks_add_life(details, diagnosis);
}

void describe_mismatched_free(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static const char *const makers[] = {
        [FAMILY_MALLOC] = "malloc", [FAMILY_NEW] = "new", [FAMILY_NEW_ARRAY] = "new[]"};
    const struct finding *finding = diagnosis->finding;
    if (finding_is_short_delete(finding))
        fprintf(headline, "delete took an object of %zu bytes for one of only %zu",
                finding->block.size, finding->access.size);
    else
        fprintf(headline, "%s was given a block that came from %s", action_actor(diagnosis),
                makers[finding->block.family]);
    blocks_add_life(details, diagnosis);
}

void describe_header(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fputs("something overwrote the allocator's record ", headline);
    if (diagnosis->finding->block.address != 0)
        fprintf(headline, "just before a block of %zu byte%s",
                COUNTED(diagnosis->finding->block.size));
    else
        fputs("at the start of a free block", headline);
    blocks_add_life(details, diagnosis);
}

void describe_free_list(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fputs("something overwrote the allocator's link just before a freed block", headline);
    blocks_add_life(details, diagnosis);
}

void describe_overlap(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fprintf(headline, "%s copied %s between places that overlap", action_actor(diagnosis),
            words_bytes(diagnosis->finding->access.size));
    blocks_add_life(details, diagnosis);
}

void describe_allocator_fault(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fputs("the allocator that is being tested broke a rule", headline);
    blocks_add_life(details, diagnosis);
}
