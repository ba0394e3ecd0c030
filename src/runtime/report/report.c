#include "runtime/report/report.h"

#include "base/options.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/report/json.h"
#include "runtime/report/output.h"
#include "runtime/report/page.h"
#include "runtime/report/seen.h"
#include "runtime/report/shelter.h"
#include "runtime/report/stderr.h"
#include "runtime/report/suppressions.h"
#include "runtime/report/words.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* How many reports of each sort a process prints. The JSON file gets them all. */
enum { FINDINGS_SHOWN = 100, LEAKS_SHOWN = 20 };
enum { LEAKS_AT_ONCE = DOSSIER_TRAILS / 2 };

static struct {
    _Atomic size_t errors; /* those that decide the exit status */
    size_t shown;
    _Atomic size_t left_out;
} tally;

static char page_buffer[PAGE_BYTES];

void report_start(block_finder *find)
{
    static atomic_bool started;
    if (find != NULL)
        values_add_finder(find);
    if (atomic_exchange(&started, true))
        return;
    int saved_errno = errno;
    bool was_busy = thread_enter();
    stderr_note();
    char buffer[2 * KIB];
    struct text error = TEXT_OVER(buffer);
    if (!output_check_files(&error) ||
        (options.suppressions[0] != '\0' && !suppressions_load(options.suppressions, &error))) {
        text_write(&error, STDERR_FILENO);
        _exit(STATUS_BAD_USAGE);
    }
    thread_leave(was_busy);
    errno = saved_errno;
}

static void publish(struct story *story, bool as_text)
{
    static char json_buffer[JSON_BYTES];
    story_interpret(story);
    if (options.json[0] != '\0') {
        struct text line = TEXT_OVER(json_buffer);
        json_add_story(&line, story);
        output_json(&line);
    }
    /* A warning leaves the program's output exactly as it would have been. */
    if (!story->finding->warning)
        output_flush_program();
    if (as_text) {
        struct text page = TEXT_OVER(page_buffer);
        page_add_story(&page, story, output_has_color());
        output_text(&page);
    }
}

struct incident {
    const struct finding *finding;
    uintptr_t from; /* the detector's return address */
    uint64_t quick_key;
    bool once;     /* a repeat is not reported */
    bool final;    /* the process ends with it */
    bool reported; /* as what it was given as, and not as a mere warning */
};

static uint64_t key_of_facts(const struct finding *finding)
{
    uint64_t stacks =
        (uint64_t)finding->block.alloc_stack << STACK_ID_BITS | finding->block.free_stack;
    return seen_key(seen_key(finding->warning, finding->kind), stacks);
}

static uint64_t key_of_frames(const struct finding *finding)
{
    uint64_t key = key_of_facts(finding);
    for (size_t i = 0; i < TRAIL_FRAMES; i++)
        key = seen_key(key, dossier.frames[i].pc);
    return key;
}

static void investigate(void *argument, const ucontext_t *origin)
{
    static struct story story;
    static struct finding softened;
    struct incident *incident = argument;
    const struct finding *finding = incident->finding;
    dossier_clear(&dossier);
    story_begin(&story, finding, origin, incident->from);
    if (incident->quick_key == 0)
        incident->quick_key = key_of_frames(finding);
    if (seen_has(incident->quick_key))
        return;
    symbols_resolve();

    bool excused = story_is_suppressed(&story) ||
                   (finding_is_unset_load(finding) &&
                    (dossier.statement.may_load_unset || dossier.statement.only_copies));
    /* What may be correct must not fail the program, whatever the options ask. */
    if (story_may_be_a_copy(&story) && !finding->warning) {
        softened = *finding;
        softened.warning = true;
        story.finding = &softened;
        incident->once = true;
        incident->final = false;
    }
    if (excused || incident->once)
        seen_add(incident->quick_key);
    if (excused || (incident->once && seen_has(story_key(&story))))
        return;
    if (incident->once)
        seen_add(story_key(&story));
    bool shown = incident->final || tally.shown++ < FINDINGS_SHOWN;
    tally.left_out += !shown;
    publish(&story, shown);
    incident->reported = story.finding == finding;
}

/* Tells a repeat with no lock and no slow unwinding. 0 where that cannot be done. */
static uint64_t quick_key(const struct finding *finding, const struct caller *caller)
{
    if (finding->context != NULL)
        return 0;
    bool was_busy = thread_enter();
    stack_id id = trace_capture(caller);
    thread_leave(was_busy);
    struct stack stack = trace_stack(id);
    for (size_t i = 0; i < stack.count; i++) {
        if (range_holds(self_code(), stack.pcs[i]))
            continue;
        /* Suppressions look at whole stacks, so with any, one line may have several outcomes. */
        if (finding_is_unset_load(finding) && !suppressions_exist(finding->kind))
            return seen_key(KIND_COUNT, stack.pcs[i]);
        return seen_key(key_of_facts(finding), id);
    }
    return 0;
}

/* Whether it was reported. */
static bool handle(struct incident incident, struct caller caller)
{
    incident.from = caller.pc;
    incident.quick_key = quick_key(incident.finding, &caller);
    if (!seen_has(incident.quick_key))
        shelter_run(investigate, &incident);
    return incident.reported;
}

static void exit_if_asked(void)
{
    if (options.exit_code != EXIT_CODE_UNSET)
        _exit(options.exit_code);
}

NOINLINE void report_finding(const struct finding *finding)
{
    bool goes_on = finding->warning || options.keep_going;
    if (!handle((struct incident){finding, .once = goes_on, .final = !goes_on}, CALLER()))
        return;
    tally.errors += !finding->warning;
    if (!goes_on) {
        exit_if_asked();
        abort();
    }
}

NOINLINE void report_and_return(const struct finding *finding)
{
    handle((struct incident){.finding = finding}, CALLER());
}

NOINLINE void report_crash(const struct finding *finding)
{
    if (handle((struct incident){finding, .final = true}, CALLER()))
        exit_if_asked();
}

struct leak_list {
    const struct finding *leaks;
    size_t count;
    size_t reported, bytes_left_out;
};

static void report_some_leaks(struct leak_list *list, const struct finding *leaks, size_t count)
{
    static struct story stories[LEAKS_AT_ONCE];
    bool needs_names =
        list->reported < LEAKS_SHOWN || options.json[0] != '\0' || suppressions_exist(KIND_LEAK);
    dossier_clear(&dossier);
    for (size_t i = 0; i < count; i++)
        story_begin(&stories[i], &leaks[i], NULL, 0);
    if (needs_names)
        symbols_resolve();
    for (size_t i = 0; i < count; i++) {
        if (story_is_suppressed(&stories[i]))
            continue;
        bool shown = list->reported++ < LEAKS_SHOWN;
        list->bytes_left_out += shown ? 0 : leaks[i].leak.bytes;
        tally.errors += !leaks[i].warning;
        publish(&stories[i], shown);
    }
}

static void report_all_leaks(void *argument, const ucontext_t *origin)
{
    (void)origin;
    struct leak_list *list = argument;
    for (size_t done = 0; done < list->count; done += LEAKS_AT_ONCE)
        report_some_leaks(list, list->leaks + done, min_size(list->count - done, LEAKS_AT_ONCE));
    if (list->reported > LEAKS_SHOWN) {
        struct text text = TEXT_OVER(page_buffer);
        text_format(&text,
                    "heapguard: %zu more leak%s, of %zu byte%s in all, not shown. "
                    "--json=FILE lists every one.\n",
                    COUNTED(list->reported - LEAKS_SHOWN), COUNTED(list->bytes_left_out));
        output_text(&text);
    }
}

size_t report_leaks(const struct finding *leaks, size_t count)
{
    struct leak_list list = {.leaks = leaks, .count = count};
    if (count > 0)
        shelter_run(report_all_leaks, &list);
    return list.reported;
}

int report_exit_status(int status)
{
    size_t left_out = atomic_exchange(&tally.left_out, 0);
    if (left_out > 0) {
        char buffer[KIB / 8];
        struct text text = TEXT_OVER(buffer);
        text_format(&text,
                    "heapguard: %zu more finding%s not shown. --json=FILE lists every one.\n",
                    COUNTED(left_out));
        report_print(&text);
    }
    if (tally.errors == 0)
        return status;
    if (options.exit_code != EXIT_CODE_UNSET)
        return options.exit_code;
    return (status & UINT8_MAX) == 0 ? STATUS_FINDINGS : status;
}

static void print(void *text, const ucontext_t *origin)
{
    (void)origin;
    output_text(text);
}

void report_print(const struct text *text)
{
    shelter_run(print, (void *)text);
}

struct naming {
    struct text *text;
    stack_id stack;
};

static void name_site(void *argument, const ucontext_t *origin)
{
    (void)origin;
    const struct naming *naming = argument;
    dossier_clear(&dossier);
    const struct trail *trail = symbols_add_stored(naming->stack, ROLE_PLAIN, 0);
    if (trail == NULL) {
        text_add(naming->text, "an unknown place");
        return;
    }
    symbols_resolve();
    words_add_place(naming->text, lead_of(trail));
}

void report_name_site(struct text *text, stack_id stack)
{
    shelter_run(name_site, &(struct naming){text, stack});
}

void report_lock(void)
{
    lock_take(&shelter_lock);
}

void report_unlock(bool in_child)
{
    if (in_child) {
        tally.errors = tally.left_out = tally.shown = 0;
        seen_clear();
    }
    lock_release(&shelter_lock);
}
