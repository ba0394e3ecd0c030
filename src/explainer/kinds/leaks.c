/* Blocks that were never freed. */
#include "explainer/evidence/containers.h"
#include "explainer/evidence/handles.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/support/allocate.h"
#include "explainer/wording/words.h"

#include <stdlib.h>
#include <string.h>

/* This keeps a report within 40 lines. */
enum { LINES_SHOWN = 6 };

/* `blocks` counts the whole group's. */
static void add_how_lost(FILE *out, const struct diagnosis *diagnosis, size_t blocks)
{
    const struct leak_facts *leak = &diagnosis->finding->leak;
    const char *them = blocks == 1 ? "it" : "them";
    const char *target = diagnosis->alloc != NULL ? diagnosis->alloc->allocation.target : NULL;
    const struct handle *handle = handle_of(diagnosis);
    if (leak->reachable_blocks == leak->blocks) {
        fprintf(out, "The program still had a pointer to %s when it ended.", them);
    } else if (containers_method(diagnosis->alloc) != NULL) {
        fprintf(out,
                "The C++ library allocated %s, for an object such as a vector or a string, whose "
                "destructor never ran. Delete the object that holds that one. A base class needs a "
                "virtual destructor.",
                them);
    } else if (handle != NULL && handle->releaser != NULL) {
        fprintf(out, "The program lost its last pointer to %s without calling %s.", them,
                handle->releaser);
    } else if (handle != NULL) {
        fprintf(out,
                "A library function allocated %s. Its manual says how to release what it returns.",
                them);
    } else if (leak->indirect_blocks > 0 && diagnosis->holder != NULL) {
        if (leak->indirect_blocks < leak->blocks)
            fprintf(out, "%zu of them", leak->indirect_blocks);
        else
            fputs(leak->blocks == 1 ? "It" : "They", out);
        fputs(" could be reached only through another lost block, allocated ", out);
        if (diagnosis->alloc != NULL &&
            location_same_line(lead_of(diagnosis->holder), lead_of(diagnosis->alloc))) {
            fputs("on this same line", out);
        } else {
            fprintf(out, "at %s", words_position(lead_of(diagnosis->holder)));
        }
        fputs(". Each block needs its own call to free: freeing one does not free those "
              "that it points to.",
              out);
    } else if (strpbrk(or_empty(target), ">.[") != NULL) {
        fprintf(out,
                "The pointer was stored in %s. Free it before it is overwritten, and "
                "before whatever holds it is freed.",
                name_shown(target));
    } else {
        fprintf(out, "The program lost its last pointer to %s without calling free.", them);
    }
}

/* The blocks of a group that one line allocated, and that hang from others. */
struct share {
    const struct stack *stack;
    size_t blocks, bytes;
};

struct total {
    struct leak_facts whole;
    struct share *shares;
    size_t share_count;
};

static bool is_same_line(const struct stack *a, const struct stack *b)
{
    return a == NULL || b == NULL ? a == b : location_same_line(lead_of(a), lead_of(b));
}

static void add_to_total(struct total *total, const struct diagnosis *diagnosis)
{
    const struct leak_facts *leak = &diagnosis->finding->leak;
    total->whole.blocks += leak->blocks;
    total->whole.bytes += leak->bytes;
    total->whole.head_blocks += leak->head_blocks;
    total->whole.head_bytes += leak->head_bytes;
    total->whole.reachable_blocks += leak->reachable_blocks;
    if (leak->blocks == leak->head_blocks)
        return;
    struct share *share = total->shares;
    while (share < total->shares + total->share_count &&
           !is_same_line(share->stack, diagnosis->alloc))
        share++;
    total->share_count += share == total->shares + total->share_count;
    share->stack = diagnosis->alloc;
    share->blocks += leak->blocks - leak->head_blocks;
    share->bytes += leak->bytes - leak->head_bytes;
}

static int largest_first(const void *left, const void *right)
{
    const struct share *a = left;
    const struct share *b = right;
    return (a->bytes < b->bytes) - (a->bytes > b->bytes);
}

static struct total total_of(const struct diagnosis *diagnosis)
{
    size_t count = 1;
    for (const struct diagnosis *each = diagnosis->hanging; each != NULL; each = each->next_hanging)
        count++;
    struct total total = {.shares = allocate(count, sizeof *total.shares)};
    add_to_total(&total, diagnosis);
    for (const struct diagnosis *each = diagnosis->hanging; each != NULL; each = each->next_hanging)
        add_to_total(&total, each);
    qsort(total.shares, total.share_count, sizeof *total.shares, largest_first);
    return total;
}

static void add_shares(FILE *out, const struct diagnosis *diagnosis, const struct total *total)
{
    for (size_t i = 0; i < min_size(total->share_count, LINES_SHOWN); i++) {
        const struct share *share = &total->shares[i];
        fprintf(out, "  %zu byte%s in %zu block%s, allocated ", COUNTED(share->bytes),
                COUNTED(share->blocks));
        if (share->stack == NULL) {
            fputs("at an unknown place\n", out);
        } else if (is_same_line(share->stack, diagnosis->alloc)) {
            fputs("on this same line\n", out);
        } else {
            fputs("at ", out);
            style_lead(out, share->stack);
            style_excerpt(out, share->stack, false);
        }
    }
    if (total->share_count > LINES_SHOWN)
        fprintf(out, "  and more, from %zu other line%s\n",
                COUNTED(total->share_count - LINES_SHOWN));
}

static void add_structure(FILE *out, const struct diagnosis *diagnosis, const struct total *total)
{
    const struct leak_facts *whole = &total->whole;
    add_paragraph(
        out,
        string_format("The program %s pointer to %zu block%s from this line, of %zu byte%s%s. %zu "
                      "more could be reached only through %s:",
                      whole->reachable_blocks == whole->blocks ? "still had a" : "lost its last",
                      COUNTED(whole->head_blocks), COUNTED(whole->head_bytes),
                      whole->head_blocks == 1 ? "" : " in all", whole->blocks - whole->head_blocks,
                      whole->head_blocks == 1 ? "it" : "them"));
    add_shares(out, diagnosis, total);
    style_wrap(
        out, 0, 0,
        diagnosis->finding->block.family == FAMILY_MALLOC
            ? "Each block needs its own call to free: freeing one does not free those that it "
              "points to."
            : "What comes from new needs a delete. That runs its destructor, which has to "
              "release the blocks that it points to.");
}

/* From the program's own malloc or new, and not some library's object. */
static bool is_programs_own(const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->block.family == FAMILY_MALLOC)
        return handle_of(diagnosis) == NULL;
    return containers_method(diagnosis->alloc) == NULL;
}

void describe_leak(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    struct total total = total_of(diagnosis);
    const struct leak_facts *leak = &total.whole;
    const struct handle *handle = handle_opened(diagnosis);
    size_t handles = leak->head_blocks > 0 ? leak->head_blocks : leak->blocks;
    if (handle != NULL)
        fprintf(headline, "%zu %s %s never closed", handles,
                handles == 1 ? handle->noun : handle->nouns, handles == 1 ? "was" : "were");
    else
        fprintf(headline, "%zu byte%s in %zu block%s %s never freed", COUNTED(leak->bytes),
                COUNTED(leak->blocks), leak->bytes == 1 ? "was" : "were");
    if (diagnosis->alloc != NULL) {
        fputs(handle != NULL ? "\nopened at " : "\nallocated at ", details);
        style_lead(details, diagnosis->alloc);
        style_excerpt(details, diagnosis->alloc, true);
        style_callers(details, diagnosis->alloc, FAULT_CALLERS);
    }
    if (handle != NULL)
        return;
    if (diagnosis->hanging != NULL && leak->head_blocks > 0 && total.share_count > 0 &&
        is_programs_own(diagnosis)) {
        add_structure(details, diagnosis, &total);
        return;
    }
    struct draft sentence;
    add_how_lost(draft_open(&sentence), diagnosis, leak->blocks);
    add_paragraph(details, draft_close(&sentence));
}
