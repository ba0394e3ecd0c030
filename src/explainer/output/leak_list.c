#include "explainer/output/leak_list.h"

#include "explainer/evidence/diagnose.h"
#include "explainer/evidence/helpers.h"
#include "explainer/evidence/lost.h"
#include "explainer/kinds/sites.h"
#include "explainer/output/page.h"
#include "explainer/output/publish.h"
#include "explainer/program/runtime.h"
#include "explainer/support/allocate.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <stdlib.h>

struct leak_entry {
    struct diagnosis *diagnosis; /* NULL: it is suppressed */
    struct site site;
    struct leak_entry *leader; /* whose page tells of it; maybe itself */
    struct diagnosis **end;    /* of a leader: the end of its group's list */
    size_t number;             /* of a leader: its page's, from 1 */
    size_t bytes;              /* of a leader: its whole group's */
};

/* A descriptor has no blocks. */
static const struct leak_facts *leak_of(const struct leak_entry *entry)
{
    static const struct leak_facts none;
    const struct finding *finding = entry->diagnosis->finding;
    return finding->kind == KIND_LEAK ? &finding->leak : &none;
}

static void join(struct leak_entry *entry, struct leak_entry *leader)
{
    entry->leader = leader;
    if (leader != entry)
        *leader->end = entry->diagnosis;
    leader->end = leader != entry ? &entry->diagnosis->next_hanging : &entry->diagnosis->hanging;
    leader->bytes += leak_of(entry)->bytes;
}

/* NULL if it has none, or that is suppressed. */
static struct leak_entry *root_of(struct leak_entry *entries, const struct leak_entry *entry)
{
    size_t root = leak_of(entry)->hangs_from;
    return root != 0 && entries[root - 1].diagnosis != NULL ? &entries[root - 1] : NULL;
}

static bool is_still_held(const struct leak_entry *entry)
{
    return leak_of(entry)->reachable_blocks == leak_of(entry)->blocks;
}

static void find_sites(struct leak_entry *entries, size_t count)
{
    struct recursion recursion = {0};
    for (size_t i = 0; i < count; i++)
        if (entries[i].diagnosis != NULL)
            sites_note_recursion(&recursion, entries[i].diagnosis->alloc);
    for (size_t i = 0; i < count; i++)
        if (entries[i].diagnosis != NULL)
            entries[i].site = site_of(&recursion, entries[i].diagnosis->alloc);
}

/* The elements of one array count as one pointer. */
static bool is_same_loss(const struct lost *a, const struct lost *b)
{
    return a->cause == b->cause && location_same_line(lead_of(a->stack), lead_of(b->stack)) &&
           (a->is_element && b->is_element ? a->whole == b->whole
                                           : string_keep(a->pointer) == string_keep(b->pointer));
}

static bool is_same_site(const struct leak_entry *a, const struct leak_entry *b)
{
    return site_is_same(a->site, b->site) && is_still_held(a) == is_still_held(b);
}

/* Blocks that were lost in one way at one line are one mistake. A block whose line is not known
 * goes with others of its site. */
static bool belongs_with(const struct leak_entry *entry, const struct leak_entry *other)
{
    const struct lost *lost = lost_of(entry->diagnosis), *others = lost_of(other->diagnosis);
    return lost != NULL ? others != NULL && is_same_loss(lost, others) : is_same_site(entry, other);
}

/* Roots that belong together make a group, and the rest join their root's. Those whose line of loss
 * is known come first, so that they lead. Returns how many leaders. */
static size_t form_groups(struct leak_entry *entries, size_t count, struct leak_entry **leaders)
{
    size_t groups = 0;
    for (size_t turn = 0; turn < 2 * count; turn++) {
        struct leak_entry *entry = &entries[turn % count];
        if (entry->diagnosis == NULL || root_of(entries, entry) != NULL ||
            (lost_of(entry->diagnosis) != NULL) != (turn < count))
            continue;
        size_t at = 0;
        while (at < groups && !belongs_with(entry, leaders[at]))
            at++;
        if (at == groups)
            leaders[groups++] = entry;
        join(entry, leaders[at]);
    }
    for (struct leak_entry *entry = entries; entry < entries + count; entry++)
        if (entry->diagnosis != NULL && entry->leader == NULL)
            join(entry, root_of(entries, entry)->leader);
    return groups;
}

static int largest_first(const void *left, const void *right)
{
    const struct leak_entry *a = *(struct leak_entry *const *)left;
    const struct leak_entry *b = *(struct leak_entry *const *)right;
    if (a->bytes != b->bytes)
        return a->bytes > b->bytes ? -1 : 1;
    return (a > b) - (a < b);
}

static void show_groups(struct leak_entry *const *leaders, size_t groups)
{
    size_t bytes_left_out = 0;
    for (size_t i = 0; i < groups; i++) {
        if (i >= LEAKS_SHOWN) {
            bytes_left_out += leaders[i]->bytes;
            continue;
        }
        const char *page = page_of(leaders[i]->diagnosis);
        publish_note(question.wants_color ? page : style_without_color(page));
    }
    if (groups <= LEAKS_SHOWN)
        return;
    size_t more = groups - LEAKS_SHOWN;
    const char *note =
        bytes_left_out > 0
            ? string_format(ngettext("%zu more leak, of %s in all, not shown.",
                                     "%zu more leaks, of %s in all, not shown.", more),
                            more, words_bytes(bytes_left_out))
            : string_format(ngettext("%zu more leak not shown.", "%zu more leaks not shown.", more),
                            more);
    publish_note(string_format("heapguard: %s %s\n", note, _("--json=FILE lists every one.")));
}

struct conclusion leak_list_tell(const struct finding *leaks, size_t count)
{
    struct conclusion conclusion = {0};
    struct leak_entry *entries = allocate(count, sizeof *entries);
    struct leak_entry **leaders = allocate(count, sizeof(struct leak_entry *));
    for (size_t i = 0; i < count; i++) {
        struct finding leak = leaks[i];
        /* It will have no page to name its holder on, and each stack takes time. */
        if (leak.kind == KIND_LEAK && leak.leak.hangs_from != 0 && question.suppressions.size == 0)
            leak.leak.holder_stack = 0;
        struct diagnosis *diagnosis = diagnose(&leak);
        helpers_pass_over(diagnosis);
        entries[i].diagnosis = publish_is_suppressed(diagnosis) ? NULL : diagnosis;
    }
    find_sites(entries, count);
    size_t groups = form_groups(entries, count, leaders);
    qsort(leaders, groups, sizeof(struct leak_entry *), largest_first);
    for (size_t i = 0; i < groups; i++)
        leaders[i]->number = i + 1;

    for (size_t i = 0; i < count; i++) {
        if (entries[i].diagnosis == NULL)
            continue;
        entries[i].diagnosis->group = entries[i].leader->number;
        publish_diagnosis(entries[i].diagnosis, i,
                          entries[i].leader == &entries[i] ? NOT_SHOWN : NO_PAGE);
        conclusion.told++;
        conclusion.errors += !leaks[i].warning;
    }
    show_groups(leaders, groups);
    return conclusion;
}
