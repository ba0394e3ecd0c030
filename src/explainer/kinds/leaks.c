/* Blocks that were never freed. */
#include "explainer/evidence/containers.h"
#include "explainer/evidence/handles.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/kinds/tellers.h"
#include "explainer/support/allocate.h"
#include "explainer/wording/words.h"

#include <stdlib.h>
#include <string.h>

/* This keeps a report within 40 lines. */
enum { LINES_SHOWN = 6 };

/* `blocks` counts the whole group's. */
static void add_how_lost(FILE *out, const struct story *story, size_t blocks)
{
    const struct leak_facts *leak = &story->finding->leak;
    const char *them = blocks == 1 ? "it" : "them";
    const char *target = story->alloc != NULL ? story->alloc->allocation.target : NULL;
    const struct handle *handle = handle_of(story);
    if (leak->reachable_blocks == leak->blocks) {
        fprintf(out, "The program still had a pointer to %s when it ended.", them);
    } else if (containers_method(story->alloc) != NULL) {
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
    } else if (leak->indirect_blocks > 0 && story->holder != NULL) {
        if (leak->indirect_blocks < leak->blocks)
            fprintf(out, "%zu of them", leak->indirect_blocks);
        else
            fputs(leak->blocks == 1 ? "It" : "They", out);
        fputs(" could be reached only through another lost block, allocated ", out);
        if (story->alloc != NULL &&
            place_same_line(lead_of(story->holder), lead_of(story->alloc))) {
            fputs("on this same line", out);
        } else {
            fprintf(out, "at %s", words_position(lead_of(story->holder)));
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
    const struct trail *trail;
    size_t blocks, bytes;
};

struct total {
    struct leak_facts whole;
    struct share *shares;
    size_t share_count;
};

static bool is_same_line(const struct trail *a, const struct trail *b)
{
    return a == NULL || b == NULL ? a == b : place_same_line(lead_of(a), lead_of(b));
}

static void add_to_total(struct total *total, const struct story *story)
{
    const struct leak_facts *leak = &story->finding->leak;
    total->whole.blocks += leak->blocks;
    total->whole.bytes += leak->bytes;
    total->whole.head_blocks += leak->head_blocks;
    total->whole.head_bytes += leak->head_bytes;
    total->whole.reachable_blocks += leak->reachable_blocks;
    if (leak->blocks == leak->head_blocks)
        return;
    struct share *share = total->shares;
    while (share < total->shares + total->share_count && !is_same_line(share->trail, story->alloc))
        share++;
    total->share_count += share == total->shares + total->share_count;
    share->trail = story->alloc;
    share->blocks += leak->blocks - leak->head_blocks;
    share->bytes += leak->bytes - leak->head_bytes;
}

static int largest_first(const void *left, const void *right)
{
    const struct share *a = left;
    const struct share *b = right;
    return (a->bytes < b->bytes) - (a->bytes > b->bytes);
}

static struct total total_of(const struct story *story)
{
    size_t count = 1;
    for (const struct story *each = story->hanging; each != NULL; each = each->next_hanging)
        count++;
    struct total total = {.shares = allocate(count, sizeof *total.shares)};
    add_to_total(&total, story);
    for (const struct story *each = story->hanging; each != NULL; each = each->next_hanging)
        add_to_total(&total, each);
    qsort(total.shares, total.share_count, sizeof *total.shares, largest_first);
    return total;
}

static void add_shares(FILE *out, const struct story *story, const struct total *total)
{
    for (size_t i = 0; i < min_size(total->share_count, LINES_SHOWN); i++) {
        const struct share *share = &total->shares[i];
        fprintf(out, "  %zu byte%s in %zu block%s, allocated ", COUNTED(share->bytes),
                COUNTED(share->blocks));
        if (share->trail == NULL) {
            fputs("at an unknown place\n", out);
        } else if (is_same_line(share->trail, story->alloc)) {
            fputs("on this same line\n", out);
        } else {
            fputs("at ", out);
            pen_lead(out, share->trail);
            pen_excerpt(out, share->trail, false);
        }
    }
    if (total->share_count > LINES_SHOWN)
        fprintf(out, "  and more, from %zu other line%s\n",
                COUNTED(total->share_count - LINES_SHOWN));
}

static void add_structure(FILE *out, const struct story *story, const struct total *total)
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
    add_shares(out, story, total);
    pen_wrap(out, 0, 0,
             story->finding->block.family == FAMILY_MALLOC
                 ? "Each block needs its own call to free: freeing one does not free those that it "
                   "points to."
                 : "What comes from new needs a delete. That runs its destructor, which has to "
                   "release the blocks that it points to.");
}

/* From the program's own malloc or new, and not some library's object. */
static bool is_programs_own(const struct story *story)
{
    if (story->finding->block.family == FAMILY_MALLOC)
        return handle_of(story) == NULL;
    return containers_method(story->alloc) == NULL;
}

void tell_leak(FILE *headline, FILE *details, const struct story *story)
{
    struct total total = total_of(story);
    const struct leak_facts *leak = &total.whole;
    const struct handle *handle = handle_opened(story);
    size_t handles = leak->head_blocks > 0 ? leak->head_blocks : leak->blocks;
    if (handle != NULL)
        fprintf(headline, "%zu %s %s never closed", handles,
                handles == 1 ? handle->noun : handle->nouns, handles == 1 ? "was" : "were");
    else
        fprintf(headline, "%zu byte%s in %zu block%s %s never freed", COUNTED(leak->bytes),
                COUNTED(leak->blocks), leak->bytes == 1 ? "was" : "were");
    if (story->alloc != NULL) {
        fputs(handle != NULL ? "\nopened at " : "\nallocated at ", details);
        pen_lead(details, story->alloc);
        pen_excerpt(details, story->alloc, true);
        pen_callers(details, story->alloc, FAULT_CALLERS);
    }
    if (handle != NULL)
        return;
    if (story->hanging != NULL && leak->head_blocks > 0 && total.share_count > 0 &&
        is_programs_own(story)) {
        add_structure(details, story, &total);
        return;
    }
    struct draft sentence;
    add_how_lost(draft_open(&sentence), story, leak->blocks);
    add_paragraph(details, draft_close(&sentence));
}
