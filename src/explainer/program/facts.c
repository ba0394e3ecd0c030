#include "explainer/program/facts.h"

#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/support/allocate.h"
#include "explainer/support/memo.h"

#include <limits.h>

static void *copy_of(const void *address, size_t count, size_t size)
{
    void *copy = allocate(count, size);
    return granted(memory_read(copy, (uintptr_t)address, count * size) ? copy : NULL);
}

static const char *string_at(const char *address)
{
    return memory_string((uintptr_t)address, PATH_MAX);
}

static void fetch_pointees_of_kind(struct finding *finding)
{
    switch (finding->kind) {
    case KIND_UNINITIALIZED_READ:
        memory_fetch_name(&finding->unset.holder);
        break;
    case KIND_FAILED_ASSERTION:
    case KIND_CONTAINER_MISUSE:
        memory_fetch_name(&finding->assertion.expression);
        memory_fetch_name(&finding->assertion.file);
        memory_fetch_name(&finding->assertion.function);
        break;
    case KIND_DESCRIPTOR_LEAK:
        memory_fetch_name(&finding->descriptor.path);
        break;
    case KIND_DATA_RACE:
    case KIND_DEADLOCK:
    case KIND_LOCK_ORDER:
    case KIND_LOCK_MISUSE:
        finding->threads.each =
            copy_of(finding->threads.each, finding->threads.count, sizeof *finding->threads.each);
        break;
    case KIND_HANG:
        if (finding->hang.thread_count > 0)
            finding->hang.threads = copy_of(finding->hang.threads, finding->hang.thread_count,
                                            sizeof *finding->hang.threads);
        break;
    default:
        break;
    }
}

static void fetch_pointees(struct finding *finding)
{
    struct name *const names[] = {
        &finding->variable.name,  &finding->variable.file,     &finding->part.name,
        &finding->signal.message, &finding->format.conversion,
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        memory_fetch_name(names[i]);
    finding->call = string_at(finding->call);
    fetch_pointees_of_kind(finding);
}

struct finding *facts_findings(void)
{
    struct finding *findings = copy_of(question.findings, question.count, sizeof *findings);
    for (size_t i = 0; i < question.count; i++)
        fetch_pointees(&findings[i]);
    return findings;
}

struct patterns facts_suppressions(void)
{
    static struct patterns patterns;
    if (patterns.entries == NULL) {
        patterns.size = question.suppressions.size;
        patterns.entries = copy_of(question.suppressions.entries, patterns.size, 1);
    }
    return patterns;
}

static void fetch_modules(struct raw_stack *raw)
{
    static struct memo memo;
    for (struct address_info *info = raw->each; info < raw->each + raw->count; info++) {
        bool is_new = false;
        const char **path =
            memo_find(&memo, (struct memo_key){{(uintptr_t)info->module}}, sizeof *path, &is_new);
        if (is_new)
            *path = string_at(info->module);
        info->module = *path;
    }
}

const struct backtrace *facts_fault(void)
{
    if (question.fault == NULL)
        return NULL;
    struct backtrace *backtrace = copy_of(question.fault, 1, sizeof *backtrace);
    fetch_modules(&backtrace->raw);
    return backtrace;
}

const struct backtrace *facts_backtrace(const ucontext_t *context)
{
    struct backtrace *backtrace = allocate(1, sizeof *backtrace);
    runtime_ask(REQUEST_BACKTRACE, (uintptr_t)context, backtrace, sizeof *backtrace);
    fetch_modules(&backtrace->raw);
    return backtrace;
}

void facts_stack(stack_id stack, struct raw_stack *raw)
{
    raw->count = 0;
    if (stack != 0)
        runtime_ask(REQUEST_STACK, stack, raw, sizeof *raw);
    fetch_modules(raw);
}
