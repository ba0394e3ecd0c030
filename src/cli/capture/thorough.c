#include "cli/capture/thorough.h"

#include "base/options.h"
#include "base/private_variables.h"
#include "cli/complain.h"
#include "cli/launch.h"
#include "cli/runner/input.h"
#include "runtime/trace/modules.h"

#include <signal.h>
#include <string.h>

/* Guard pages make a run slower, and the first one's time is all that there is to go by. */
enum { SPARE_SECONDS = 10, SLOWDOWN = 30, LONGEST_SECONDS = 24 * 60 * 60 };

enum { USUAL_ALIGNMENT = _Alignof(max_align_t) };

static const struct edge {
    const char *name;
    bool misaligns;
} edges[] = {{"end", true}, {"start", false}};

static bool wanted;

bool thorough_take_flag(const char *word)
{
    bool ours = strcmp(word, "--thorough") == 0;
    wanted |= ours;
    return ours;
}

bool thorough_is_wanted(void)
{
    if (wanted && options.arena != 0)
        give_up(STATUS_BAD_USAGE,
                _("--thorough needs guard pages, which the option arena rules out"));
    return wanted;
}

struct repeat {
    struct capture_plan first;
    const struct edge *edge;
};

static void guard_edge(void *argument)
{
    const struct repeat *repeat = argument;
    if (repeat->first.adjust != NULL)
        repeat->first.adjust(repeat->first.argument);
    options.fence = FENCE_ALL;
    options.watch = 0;
    options.leaks = LEAKS_OFF;
    options.uninit = UNINIT_OFF;
    options.timeout = 0;
    options.stats = options.handles = false;
    launch_set(VARIABLE_EDGE, repeat->edge->name);
}

static json_int_t number_in(const json_t *finding, const char *object, const char *name)
{
    return json_integer_value(json_object_get(json_object_get(finding, object), name));
}

/* A program may round a pointer that it knows to be aligned. If it has lost its alignment, that
 * moves an access by a few bytes. A true write so near the end breaks a canary in the first run. */
static bool may_come_of_rounding(const json_t *finding, bool first_was_clean)
{
    json_int_t size = number_in(finding, "block", "size");
    bool is_write =
        strcmp(finding_string(json_object_get(finding, "access"), "type"), "write") == 0;
    return finding_is(finding, "heap-underflow") ||
           (finding_is(finding, "heap-overflow") && first_was_clean && is_write &&
            size % USUAL_ALIGNMENT != 0 &&
            number_in(finding, "access", "offset") < size + USUAL_ALIGNMENT);
}

/* Only guard pages have anything to add. A crash elsewhere may come of the weaker alignment. */
static bool proves(const struct edge *edge, const json_t *finding, bool first_was_clean)
{
    bool is_at_a_block = finding_is(finding, "heap-overflow") ||
                         finding_is(finding, "heap-underflow") ||
                         finding_is(finding, "use-after-free");
    return is_at_a_block && finding_is_error(finding) &&
           !(edge->misaligns && may_come_of_rounding(finding, first_was_clean));
}

static bool was_found_later(const json_t *finding)
{
    return strcmp(finding_string(finding, "when"), "later") == 0;
}

static bool agree(const json_t *a, const json_t *b, const char *name)
{
    return json_equal(json_object_get(a, name), json_object_get(b, name));
}

/* The innermost that is not in a system library. */
static const json_t *guilty_frame(const json_t *finding)
{
    const json_t *stack = finding_stack(finding, "fault");
    for (size_t i = 0; i < json_array_size(stack); i++) {
        const json_t *frame = json_array_get(stack, i);
        if (!module_is_system(finding_string(frame, "module")))
            return frame;
    }
    return json_array_get(stack, 0);
}

static bool at_same_line(const json_t *a, const json_t *b)
{
    const json_t *one = guilty_frame(a), *other = guilty_frame(b);
    return (agree(one, other, "file") && agree(one, other, "line")) || json_equal(one, other);
}

/* Whether the first is a sign of the mistake that the second, from a later run, shows. */
static bool is_sign_of(const json_t *known, const json_t *fresh)
{
    if (!finding_is_error(known) || finding_is(known, "leak"))
        return false;
    bool both_at_access = !was_found_later(known) && !was_found_later(fresh);
    if (both_at_access && at_same_line(known, fresh))
        return true;
    if (finding_is(known, "corrupted-header") || finding_is(known, "corrupted-free-list"))
        return true;
    bool same_blocks = json_equal(finding_stack(known, "alloc"), finding_stack(fresh, "alloc"));
    return same_blocks && agree(known, fresh, "kind") && !(both_at_access && options.keep_going);
}

/* Of two accesses, the one that only a tighter guard page stops came first. */
static bool is_closer(const json_t *fresh, const json_t *known, bool known_is_tight)
{
    if (was_found_later(fresh) || was_found_later(known))
        return !was_found_later(fresh);
    return !known_is_tight && !(at_same_line(known, fresh) && agree(known, fresh, "kind"));
}

/* The first `*added` findings came from later runs. A run that stopped at one had not yet come to
 * the error that ended the first run, so they stand before that run's own. */
static void merge(struct findings *all, size_t *added, struct log_entry *fresh)
{
    for (size_t i = 0; i < all->count; i++)
        if (is_sign_of(all->each[i].json, fresh->json) &&
            !is_closer(fresh->json, all->each[i].json, i < *added))
            return;
    for (size_t i = all->count; i-- > 0;) {
        if (is_sign_of(all->each[i].json, fresh->json)) {
            findings_remove(all, i);
            *added -= i < *added;
        }
    }
    findings_insert(all, (*added)++, *fresh);
    *fresh = (struct log_entry){0};
}

static void add_note(struct findings *all, const char *note)
{
    findings_insert(all, all->count,
                    (struct log_entry){.text = formatted("heapguard: %s\n", note)});
}

static bool came_to_an_end(const struct capture *capture)
{
    const struct run *run = &capture->run;
    bool lost_its_reader = run->ending == ENDED_BY_SIGNAL && run->code == SIGPIPE;
    return run->ending <= ENDED_BY_SIGNAL && !run->interrupted && !lost_its_reader &&
           !findings_have_hang(&capture->findings);
}

bool thorough_improve(struct capture *first, struct capture_plan plan)
{
    if (!came_to_an_end(first))
        return false;
    if (!input_is_whole()) {
        add_note(
            &first->findings,
            _("--thorough could not check the whole run: the input was too long to give again."));
        return false;
    }
    struct repeat repeat = {.first = plan};
    size_t seconds =
        min_size(SPARE_SECONDS + (size_t)(SLOWDOWN * first->run.seconds), LONGEST_SECONDS);
    plan.job.seconds = (unsigned)seconds;
    plan.job.place = JOB_HIDDEN;
    plan.adjust = guard_edge;
    plan.argument = &repeat;
    plan.file_variable = NULL;
    size_t added = 0;
    bool cut_short = false, was_clean = findings_first_error(&first->findings) == NULL;
    for (repeat.edge = edges; repeat.edge != edges + COUNT_OF(edges); repeat.edge++) {
        struct capture again = capture_run(plan);
        for (size_t i = 0; i < again.findings.count; i++)
            if (proves(repeat.edge, again.findings.each[i].json, was_clean))
                merge(&first->findings, &added, &again.findings.each[i]);
        cut_short |= !came_to_an_end(&again);
        capture_release(again);
    }
    if (cut_short)
        add_note(&first->findings, _("--thorough could not check the whole run: with so many guard "
                                     "pages it took too much time or memory."));
    return added > 0;
}
