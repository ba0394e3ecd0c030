/* Mistakes with a block. */
#include "explainer/kinds/heap.h"

#include "explainer/evidence/handles.h"
#include "explainer/evidence/signs.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/deeds.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

bool told_poisoned_pointer(FILE *headline, FILE *details, const struct story *story)
{
    static const char *const origins[KIND_COUNT] = {
        [KIND_HEAP_OVERFLOW] = "was read from past the end of a block",
        [KIND_HEAP_UNDERFLOW] = "was read from before the start of a block",
        [KIND_USE_AFTER_FREE] = "was read from a freed block",
        [KIND_UNINITIALIZED_READ] = "was never set",
    };
    const struct finding *finding = story->finding;
    if (finding->evidence != EVIDENCE_POISONED_POINTER)
        return false;
    fprintf(headline, "%s %s a pointer that %s", deed_actor(story),
            finding->call != NULL ? "was given" : "followed", origins[finding->kind]);
    blocks_add_life(details, story);
    return true;
}

/* The same, for a file or a directory that was closed, or should have been. */
static bool told_handle(FILE *headline, FILE *details, const struct story *story)
{
    const struct finding *finding = story->finding;
    const struct handle *handle = handle_opened(story);
    if (handle == NULL)
        return false;
    fprintf(headline, "%s %s a %s that %s", deed_actor(story),
            finding->evidence == EVIDENCE_RELEASE ? "was given" : "used", handle->noun,
            finding->block.freed ? "was already closed" : "is still open");
    if (story->alloc != NULL) {
        fprintf(details, "\nthe %s (block #%" PRIu32 ") was opened at ", handle->noun,
                finding->block.number);
        blocks_add_site(details, story, story->alloc);
    }
    if (story->release != NULL) {
        fputs(finding->kind == KIND_DOUBLE_FREE ? "\nfirst closed at " : "\nclosed at ", details);
        blocks_add_site(details, story, story->release);
    }
    return true;
}

void tell_heap_overflow(FILE *headline, FILE *details, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t size = finding->block.size;
    size_t offset = (size_t)finding_offset(finding);
    if (told_poisoned_pointer(headline, details, story))
        return;
    fputs(deed_of(story), headline);
    if (finding->evidence == EVIDENCE_STRING && offset < size)
        fprintf(headline, " that runs past the end of a block of %zu byte%s", COUNTED(size));
    /* Or the size would be read as the distance. */
    else if (offset > size && deed_has_size(finding))
        fprintf(headline, ", starting %zu byte%s after the end of a block of %zu byte%s",
                COUNTED(offset - size), COUNTED(size));
    else if (offset >= size || finding->access.size == 0)
        fprintf(headline, " past the end of a block of %zu byte%s", COUNTED(size));
    else if (offset == 0)
        fprintf(headline, " %s a block of %zu", deed_preposition(story), size);
    else
        fprintf(headline, " where a block of %zu has only %zu left", size, size - offset);
    blocks_add_life(details, story);
}

void tell_heap_underflow(FILE *headline, FILE *details, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t before = (size_t)-finding_offset(finding);
    if (told_poisoned_pointer(headline, details, story))
        return;
    fputs(deed_of(story), headline);
    if (deed_has_size(finding) && before != finding->access.size)
        fprintf(headline, ", starting %zu byte%s", COUNTED(before));
    fprintf(headline, " before the start of a block of %zu byte%s", COUNTED(finding->block.size));
    blocks_add_life(details, story);
}

void tell_use_after_free(FILE *headline, FILE *details, const struct story *story)
{
    if (told_handle(headline, details, story) || told_poisoned_pointer(headline, details, story))
        return;
    fprintf(headline, "%s %s a block that %s", deed_of(story), deed_preposition(story),
            story->finding->block.moved ? "realloc had already moved" : "was already freed");
    blocks_add_life(details, story);
}

void tell_double_free(FILE *headline, FILE *details, const struct story *story)
{
    if (told_handle(headline, details, story))
        return;
    fprintf(headline, "%s was given a block that %s", deed_actor(story),
            story->finding->block.moved ? "realloc had already freed" : "was already freed");
    blocks_add_life(details, story);
}

void tell_invalid_free(FILE *headline, FILE *details, const struct story *story)
{
    if (told_handle(headline, details, story))
        return;
    fprintf(headline, "%s was given an address that %s", deed_actor(story),
            story->finding->block.address != 0 ? "is not the start of a block"
                                               : "was never allocated");
    blocks_add_life(details, story);
}

void tell_mismatched_free(FILE *headline, FILE *details, const struct story *story)
{
    static const char *const makers[] = {
        [FAMILY_MALLOC] = "malloc", [FAMILY_NEW] = "new", [FAMILY_NEW_ARRAY] = "new[]"};
    const struct finding *finding = story->finding;
    if (finding_is_short_delete(finding))
        fprintf(headline, "delete took an object of %zu bytes for one of only %zu",
                finding->block.size, finding->access.size);
    else
        fprintf(headline, "%s was given a block that came from %s", deed_actor(story),
                makers[finding->block.family]);
    blocks_add_life(details, story);
}

void tell_header(FILE *headline, FILE *details, const struct story *story)
{
    fputs("something overwrote the allocator's record ", headline);
    if (story->finding->block.address != 0)
        fprintf(headline, "just before a block of %zu byte%s", COUNTED(story->finding->block.size));
    else
        fputs("at the start of a free block", headline);
    blocks_add_life(details, story);
}

void tell_free_list(FILE *headline, FILE *details, const struct story *story)
{
    fputs("something overwrote the allocator's link just before a freed block", headline);
    blocks_add_life(details, story);
}

void tell_overlap(FILE *headline, FILE *details, const struct story *story)
{
    fprintf(headline, "%s copied %s between places that overlap", deed_actor(story),
            words_bytes(story->finding->access.size));
    blocks_add_life(details, story);
}

void tell_allocator_fault(FILE *headline, FILE *details, const struct story *story)
{
    fputs("the allocator that is being tested broke a rule", headline);
    blocks_add_life(details, story);
}
