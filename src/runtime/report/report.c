#include "runtime/report/report.h"

#include "base/options.h"
#include "base/self.h"
#include "base/thread.h"
#include "protocol/suppressions.h"
#include "runtime/report/last_resort.h"
#include "runtime/report/output.h"
#include "runtime/report/report_stack.h"
#include "runtime/report/seen.h"
#include "runtime/report/stacks.h"
#include "runtime/report/surroundings.h"
#include "runtime/report/terminal.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static struct {
    _Atomic size_t errors; /* those that decide the exit status */
    size_t shown;
    _Atomic size_t left_out;
    atomic_bool stopped;
    atomic_bool met_unset;
} tally;

struct input_facts (*report_recall_input)(const struct finding *finding);
static void (*complete_owners)(struct finding *finding);

THREAD_LOCAL struct format_facts report_format;
THREAD_LOCAL struct arithmetic_facts report_held_arithmetic;

void report_start(block_finder *find)
{
    explainer_find_block = find;
    int saved_errno = errno;
    bool was_busy = thread_enter();
    stderr_note();
    terminal_note();
    surroundings_note();
    char buffer[2 * KIB];
    struct text error = TEXT_OVER(buffer);
    if (!output_start(&error) ||
        (options.suppressions[0] != '\0' && !suppressions_load(options.suppressions, &error))) {
        text_write(&error, STDERR_FILENO);
        _exit(STATUS_BAD_USAGE);
    }
    thread_leave(was_busy);
    errno = saved_errno;
}

void report_name_owners(void (*complete)(struct finding *finding))
{
    complete_owners = complete;
}

void report_name_variables(variable_finder *find, unset_finder *find_unset)
{
    explainer_find_unset = find_unset;
    explainer_find_variable = find;
}

static const struct answer *ask_explainer(struct question question)
{
    question.failure = report_last_failure();
    struct answer *answer = explainer_ask(&question);
    if (answer->json_error != 0)
        output_json_failed(answer->json_error);
    if (!answer->concluded)
        last_resort_answer(&question, answer);
    /* A warning leaves the program's output exactly as it would have been. */
    if (answer->conclusion.errors > 0)
        output_flush_program();
    return answer;
}

static void print_answer(const struct answer *answer)
{
    const char *end = answer->text + answer->text_bytes;
    for (const char *piece = answer->text; piece < end; piece += strlen(piece) + 1)
        if (piece[0] != '\0')
            output_text(&(struct text){(char *)piece, .length = strlen(piece)});
}

struct incident {
    const struct finding *finding;
    uintptr_t from; /* the detector's return address */
    uint64_t quick_key;
    bool once;     /* a repeat is not reported */
    bool final;    /* the process ends with it */
    bool is_error; /* it was reported, and not as a mere warning */
};

static uint64_t key_of_facts(const struct finding *finding)
{
    uint64_t stacks =
        (uint64_t)finding->block.alloc_stack << STACK_ID_BITS | finding->block.free_stack;
    return key_with(key_with(finding->warning, finding->kind), stacks);
}

static void describe_incident(void *argument, const ucontext_t *origin)
{
    static struct backtrace fault;
    static struct warned warned;
    struct incident *incident = argument;
    const struct finding *finding = incident->finding;
    fault.raw.count = 0;
    /* Damage that exit found has no line of the program's to show. */
    if (finding->context != NULL)
        stacks_unwind(finding->context, 0, &fault);
    else if (!finding_is_later(finding) || finding->call != NULL)
        stacks_unwind(origin, incident->from, &fault);
    uint64_t key = key_of_facts(finding);
    for (size_t i = 0; i < fault.raw.count; i++)
        key = key_with(key, fault.frames[i].pc);
    key = incident->quick_key != 0 ? incident->quick_key : key;
    if (seen_has(key))
        return;

    struct finding whole = *finding;
    whole.format = report_format;
    if (report_recall_input != NULL)
        whole.input = report_recall_input(finding);
    if (!whole.warning && report_held_arithmetic.pc != 0) {
        whole.arithmetic = report_held_arithmetic;
        report_held_arithmetic.pc = 0;
    }
    const struct answer *answer = ask_explainer((struct question){
        .topic = TOPIC_FINDING,
        .findings = &whole,
        .count = 1,
        .fault = fault.raw.count > 0 ? &fault : NULL,
        .once = incident->once,
        .warned = warned,
    });
    incident->is_error = answer->conclusion.errors > 0;
    if (incident->once || answer->conclusion.told == 0) {
        seen_add(key);
        seen_add(answer->conclusion.key);
    }
    if (answer->conclusion.told == 0)
        return;
    if (finding->warning && finding->variable.storage == STORAGE_LOCAL)
        warned = (struct warned){.variable = finding->variable, .line = answer->conclusion.line};
    else if (finding->warning && finding->kind == KIND_UNINITIALIZED_READ)
        warned = (struct warned){.block = finding->block.address,
                                 .address = finding->access.address,
                                 .line = answer->conclusion.line};
    if (incident->final || tally.shown++ < FINDINGS_SHOWN)
        print_answer(answer);
    else
        tally.left_out++;
    if (incident->final)
        terminal_give_back();
    if (incident->final && answer->conclusion.frame < fault.raw.count)
        debugger_choose_frame(&fault.frames[answer->conclusion.frame]);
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
            return key_with(KIND_COUNT, stack.pcs[i]);
        return key_with(key_of_facts(finding), id);
    }
    return 0;
}

/* Whether it was reported as an error. */
static bool handle(struct incident incident, struct caller caller)
{
    incident.from = caller.pc;
    incident.quick_key = quick_key(incident.finding, &caller);
    if (!seen_has(incident.quick_key))
        report_stack_run(describe_incident, &incident);
    return incident.is_error;
}

static void exit_if_asked(void)
{
    if (options.exit_code != EXIT_CODE_UNSET)
        _exit(options.exit_code);
}

NOINLINE void report_finding(const struct finding *given)
{
    struct finding whole = *given;
    const struct finding *finding = &whole;
    if (complete_owners != NULL)
        complete_owners(&whole);
    bool goes_on = finding->warning || options.keep_going;
    if (finding->kind == KIND_UNINITIALIZED_READ)
        tally.met_unset = true;
    if (!handle((struct incident){finding, .once = goes_on, .final = !goes_on}, CALLER()))
        return;
    tally.errors++;
    if (!goes_on) {
        tally.stopped = true;
        exit_if_asked();
        debugger_abort();
    }
}

bool report_has_met_unset(void)
{
    return tally.met_unset;
}

bool report_has_stopped(void)
{
    return tally.stopped;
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
    size_t count, told;
};

static void describe_leaks(void *argument, const ucontext_t *origin)
{
    (void)origin;
    struct leak_list *list = argument;
    const struct answer *answer = ask_explainer(
        (struct question){.topic = TOPIC_LEAKS, .findings = list->leaks, .count = list->count});
    tally.errors += answer->conclusion.errors;
    list->told = answer->conclusion.told;
    print_answer(answer);
}

size_t report_leaks(const struct finding *leaks, size_t count)
{
    struct leak_list list = {.leaks = leaks, .count = count};
    if (count > 0)
        report_stack_run(describe_leaks, &list);
    return list.told;
}

static void give_terminal_back(void *unused, const ucontext_t *origin)
{
    (void)unused, (void)origin;
    terminal_give_back();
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
    if (terminal_holds_text())
        report_stack_run(give_terminal_back, NULL);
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
    report_stack_run(print, (void *)text);
}

struct naming {
    struct text *text;
    stack_id stack;
};

static void name_site(void *argument, const ucontext_t *origin)
{
    (void)origin;
    const struct naming *naming = argument;
    text_add(naming->text,
             ask_explainer((struct question){.topic = TOPIC_SITE, .site = naming->stack})->text);
}

void report_name_site(struct text *text, stack_id stack)
{
    report_stack_run(name_site, &(struct naming){text, stack});
}

void report_lock(void)
{
    lock_acquire(&report_stack_lock);
}

void report_unlock(bool in_child)
{
    if (in_child) {
        tally.errors = tally.left_out = tally.shown = 0;
        tally.stopped = false;
        seen_clear();
    }
    lock_release(&report_stack_lock);
}
