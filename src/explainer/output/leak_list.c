#include "explainer/output/leak_list.h"

#include "explainer/evidence/diagnose.h"
#include "explainer/kinds/sites.h"
#include "explainer/output/page.h"
#include "explainer/output/publish.h"
#include "explainer/program/runtime.h"
#include "explainer/support/allocate.h"
#include "explainer/wording/style.h"

#include <stdlib.h>

struct entry {
    struct diagnosis *diagnosis; /* NULL: it is suppressed */
    struct site site;
    struct entry *leader;   /* whose page tells of it; maybe itself */
    struct diagnosis **end; /* of a leader: the end of its group's list */
    size_t number;          /* of a leader: its page's, from 1 */
    size_t bytes;           /* of a leader: its whole group's */
};

/* A descriptor has no blocks. */
static const struct leak_facts *leak_of(const struct entry *entry)
{
    static const struct leak_facts none;
    const struct finding *finding = entry->diagnosis->finding;
    return finding->kind == KIND_LEAK ? &finding->leak : &none;
}

static void join(struct entry *entry, struct entry *leader)
{
    entry->leader = leader;
    if (leader != entry)
        *leader->end = entry->diagnosis;
    leader->end = leader != entry ? &entry->diagnosis->next_hanging : &entry->diagnosis->hanging;
    leader->bytes += leak_of(entry)->bytes;
}

/* NULL if it has none, or that is suppressed. */
static struct entry *root_of(struct entry *entries, const struct entry *entry)
{
    size_t root = leak_of(entry)->hangs_from;
    return root != 0 && entries[root - 1].diagnosis != NULL ? &entries[root - 1] : NULL;
}

static bool is_still_held(const struct entry *entry)
{
    return leak_of(entry)->reachable_blocks == leak_of(entry)->blocks;
}

static void find_sites(struct entry *entries, size_t count)
{
    struct recursion recursion = {0};
    for (size_t i = 0; i < count; i++)
        if (entries[i].diagnosis != NULL)
            sites_note_recursion(&recursion, entries[i].diagnosis->alloc);
    for (size_t i = 0; i < count; i++)
        if (entries[i].diagnosis != NULL)
            entries[i].site = site_of(&recursion, entries[i].diagnosis->alloc);
}

/* Roots of one site make a group, and the rest join their root's. Returns how many leaders. */
static size_t form_groups(struct entry *entries, size_t count, struct entry **leaders)
{
    size_t groups = 0;
    for (struct entry *entry = entries; entry < entries + count; entry++) {
        if (entry->diagnosis == NULL || root_of(entries, entry) != NULL)
            continue;
        size_t at = 0;
        while (at < groups && !(site_is_same(leaders[at]->site, entry->site) &&
                                is_still_held(leaders[at]) == is_still_held(entry)))
            at++;
        if (at == groups)
            leaders[groups++] = entry;
        join(entry, leaders[at]);
    }
    for (struct entry *entry = entries; entry < entries + count; entry++)
        if (entry->diagnosis != NULL && entry->leader == NULL)
            join(entry, root_of(entries, entry)->leader);
    return groups;
}

static int largest_first(const void *left, const void *right)
{
    const struct entry *a = *(struct entry *const *)left;
    const struct entry *b = *(struct entry *const *)right;
    if (a->bytes != b->bytes)
        return a->bytes > b->bytes ? -1 : 1;
    return (a > b) - (a < b);
}

static void show_groups(struct entry *const *leaders, size_t groups)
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
    if (groups > LEAKS_SHOWN)
        publish_note(string_format(
            "heapguard: %zu more leak%s%s not shown. --json=FILE lists every one.\n",
            COUNTED(groups - LEAKS_SHOWN),
            bytes_left_out > 0 ? string_format(", of %zu byte%s in all,", COUNTED(bytes_left_out))
                               : ""));
}

struct conclusion leak_list_tell(const struct finding *leaks, size_t count)
{
    struct conclusion conclusion = {0};
    struct entry *entries = allocate(count, sizeof *entries);
    struct entry **leaders = allocate(count, sizeof(struct entry *));
    for (size_t i = 0; i < count; i++) {
        struct finding leak = leaks[i];
        /* It will have no page to name its holder on, and each stack takes time. */
        if (leak.kind == KIND_LEAK && leak.leak.hangs_from != 0 && question.suppressions.size == 0)
            leak.leak.holder_stack = 0;
        struct diagnosis *diagnosis = diagnose(&leak);
        entries[i].diagnosis = publish_is_suppressed(diagnosis) ? NULL : diagnosis;
    }
    find_sites(entries, count);
    size_t groups = form_groups(entries, count, leaders);
    qsort(leaders, groups, sizeof(struct entry *), largest_first);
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
