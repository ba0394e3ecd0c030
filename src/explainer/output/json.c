#include "explainer/output/json.h"

#include "explainer/evidence/helpers.h"
#include "explainer/evidence/inspection.h"
#include "explainer/evidence/lost.h"
#include "explainer/program/facts.h"
#include "explainer/program/runtime.h"
#include "explainer/support/allocate.h"
#include "explainer/support/strings.h"

#include <inttypes.h>
#include <jansson.h>
#include <string.h>

/* In the formats of json_pack, a star leaves out a member whose value is NULL. */

static json_t *inert(const char *string)
{
    return string != NULL ? json_string(string_escape(string, strlen(string))) : NULL;
}

static json_t *hexadecimal(uint64_t number)
{
    return json_sprintf("0x%" PRIx64, number);
}

static json_t *unless_zero(size_t number)
{
    return number != 0 ? json_integer((json_int_t)number) : NULL;
}

static json_t *stack_of(const struct stack *stack)
{
    if (stack == NULL)
        return NULL;
    json_t *frames = json_array();
    for (size_t i = 0; i < stack->count && !stack->locations[i].after_gap; i++) {
        const struct location *location = &stack->locations[i];
        if (location->owner != OWNER_HEAPGUARD)
            json_array_append_new(
                frames,
                json_pack("{so* so* so* so* so}", "function", inert(location->function), "file",
                          inert(location->file), "line", unless_zero(location->line), "module",
                          inert(location->module), "offset", hexadecimal(location->offset)));
    }
    return frames;
}

/* It starts at the user's line, and not in the library's code that this line called. */
static json_t *loss_of(const struct lost *lost)
{
    if (lost == NULL)
        return NULL;
    struct stack from_lead = *lost->stack;
    from_lead.locations += from_lead.lead;
    from_lead.count -= from_lead.lead;
    return stack_of(&from_lead);
}

static json_t *stacks_of(const struct diagnosis *diagnosis)
{
    return json_pack("{so* so* so* so*}", "fault", stack_of(diagnosis->fault), "alloc",
                     stack_of(diagnosis->alloc), "free", stack_of(diagnosis->release), "lost",
                     loss_of(lost_of(diagnosis)));
}

static json_t *access_of(const struct diagnosis *diagnosis)
{
    static const char *const types[] = {
        [ACCESS_READ] = "read", [ACCESS_WRITE] = "write", [ACCESS_EXECUTE] = "execute"};
    const struct finding *finding = diagnosis->finding;
    uintptr_t start = finding_whole(finding).start;
    bool has_offset = finding_has_offset(finding) && start != 0;
    if (finding->access.type == ACCESS_UNKNOWN && !has_offset)
        return NULL;
    return json_pack("{ss* so* so*}", "type", types[finding->access.type], "size",
                     unless_zero(finding->access.size), "offset",
                     has_offset ? json_integer((json_int_t)(finding->access.address - start))
                                : NULL);
}

static json_t *block_of(const struct diagnosis *diagnosis)
{
    const struct block_facts *block = &diagnosis->finding->block;
    if (block->address == 0)
        return NULL;
    return json_pack("{sI so sI}", "id", (json_int_t)block->number, "address",
                     hexadecimal(block->address), "size", (json_int_t)block->size);
}

static json_t *variable_of(const struct diagnosis *diagnosis)
{
    static const char *const storages[] = {
        [STORAGE_LOCAL] = "local", [STORAGE_GLOBAL] = "global", [STORAGE_LITERAL] = "literal"};
    const struct variable_facts *variable = &diagnosis->finding->variable;
    if (variable->storage == STORAGE_NONE)
        return NULL;
    return json_pack("{so* sI ss}", "name", inert(diagnosis->declaration.name), "size",
                     (json_int_t)diagnosis->declaration.size, "storage",
                     storages[variable->storage]);
}

static json_t *leak_of(const struct diagnosis *diagnosis)
{
    const struct leak_facts *leak = &diagnosis->finding->leak;
    if (diagnosis->finding->kind != KIND_LEAK)
        return NULL;
    return json_pack("{sI sI so* so*}", "blocks", (json_int_t)leak->blocks, "bytes",
                     (json_int_t)leak->bytes, "group", unless_zero(diagnosis->group), "helpers",
                     unless_zero(helpers_count(diagnosis->alloc)));
}

static json_t *signal_of(const struct diagnosis *diagnosis)
{
    static const char *const causes[] = {
        [CAUSE_ABORT] = "abort",
        [CAUSE_STACK_PROTECTOR] = "stack-protector",
        [CAUSE_FORTIFY] = "fortify",
        [CAUSE_QUOTIENT] = "quotient",
        [CAUSE_MISALIGNED] = "misaligned",
        [CAUSE_RETURN] = "return",
        [CAUSE_TRAP] = "trap",
    };
    const struct signal_facts *signal = &diagnosis->finding->signal;
    if (signal->number == 0)
        return NULL;
    return json_pack("{si ss+ ss*}", "number", signal->number, "name", "SIG",
                     or_empty(sigabbrev_np(signal->number)), "cause", causes[signal->cause]);
}

static json_t *assertion_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    return finding->kind == KIND_FAILED_ASSERTION ? inert(finding->assertion.expression.bytes)
                                                  : NULL;
}

static json_t *descriptor_of(const struct diagnosis *diagnosis)
{
    const struct descriptor_facts *descriptor = &diagnosis->finding->descriptor;
    if (diagnosis->finding->kind != KIND_DESCRIPTOR_LEAK)
        return NULL;
    return json_pack("{si sI so* so*}", "number", descriptor->number, "count",
                     (json_int_t)descriptor->count, "path", inert(descriptor->path.bytes), "group",
                     unless_zero(diagnosis->group));
}

static json_t *other_threads(const struct threads_facts *facts)
{
    json_t *threads = facts->count > 1 ? json_array() : NULL;
    for (size_t i = 1; i < facts->count; i++)
        json_array_append_new(threads,
                              json_pack("{si so*}", "id", facts->each[i].origin.id, "stack",
                                        stack_of(stack_of_id(facts->each[i].stack))));
    return threads;
}

static json_t *threads_of(const struct diagnosis *diagnosis)
{
    if (finding_is_between_threads(diagnosis->finding))
        return other_threads(&diagnosis->finding->threads);
    const struct hang_facts *hang = &diagnosis->finding->hang;
    if (diagnosis->finding->kind != KIND_HANG || hang->thread_count == 0)
        return NULL;
    json_t *threads = json_array();
    for (size_t i = 0; i < hang->thread_count; i++) {
        const struct backtrace *backtrace = facts_backtrace(hang->threads[i].context);
        json_array_append_new(threads,
                              json_pack("{si so*}", "id", hang->threads[i].id, "stack",
                                        stack_of(stack_of_backtrace(backtrace, ROLE_PLAIN))));
    }
    return threads;
}

static json_t *hints_of(const struct diagnosis *diagnosis)
{
    if (diagnosis->hint_id == NULL)
        return NULL;
    return json_pack("[{ss so}]", "id", diagnosis->hint_id, "text", inert(diagnosis->hint));
}

char *json_line_of(const struct diagnosis *diagnosis, const char *report)
{
    /* Each gives NULL where it does not apply. */
    static const struct {
        const char *name;
        json_t *(*make)(const struct diagnosis *diagnosis);
    } members[] = {
        {"access", access_of},   {"block", block_of},         {"variable", variable_of},
        {"leak", leak_of},       {"stacks", stacks_of},       {"hints", hints_of},
        {"signal", signal_of},   {"assertion", assertion_of}, {"descriptor", descriptor_of},
        {"threads", threads_of},
    };
    const struct finding *finding = diagnosis->finding;
    bool later = finding_is_later(finding) || diagnosis_string_was_overrun(diagnosis) ||
                 finding_is_of_smashed_frame(finding);
    json_t *object = granted(json_pack(
        "{si ss ss ss so si}", "format", JSON_FORMAT, "kind", kind_name(finding->kind), "severity",
        finding->warning ? "warning" : "error", "when", later ? "later" : "at-access", "message",
        inert(diagnosis->message), "pid", question.process));
    /* jansson sets no member to NULL. */
    for (size_t i = 0; i < COUNT_OF(members); i++)
        json_object_set_new(object, members[i].name, members[i].make(diagnosis));
    json_object_set_new(object, "report", json_string(report));

    struct draft line;
    json_dumpf(object, draft_open(&line), 0);
    fputc('\n', line.out);
    json_decref(object);
    return granted(fclose(line.out) == 0 ? line.bytes : NULL);
}
