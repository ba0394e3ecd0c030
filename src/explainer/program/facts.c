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

static void fetch_pointees(struct finding *finding)
{
    struct name *const names[] = {
        &finding->variable.name,        &finding->variable.file,  &finding->part.name,
        &finding->assertion.expression, &finding->assertion.file, &finding->assertion.function,
        &finding->descriptor.path,      &finding->signal.message, &finding->format.conversion,
    };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        memory_fetch_name(names[i]);
    finding->call = string_at(finding->call);
    struct hang_facts *hang = &finding->hang;
    if (hang->thread_count > 0)
        hang->threads = copy_of(hang->threads, hang->thread_count, sizeof *hang->threads);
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

static void fetch_modules(struct spots *spots)
{
    static struct memo memo;
    for (struct spot *spot = spots->each; spot < spots->each + spots->count; spot++) {
        bool is_new = false;
        const char **path =
            memo_find(&memo, (struct memo_key){{(uintptr_t)spot->module}}, sizeof *path, &is_new);
        if (is_new)
            *path = string_at(spot->module);
        spot->module = *path;
    }
}

const struct backtrace *facts_fault(void)
{
    if (question.fault == NULL)
        return NULL;
    struct backtrace *backtrace = copy_of(question.fault, 1, sizeof *backtrace);
    fetch_modules(&backtrace->spots);
    return backtrace;
}

const struct backtrace *facts_backtrace(const ucontext_t *context)
{
    struct backtrace *backtrace = allocate(1, sizeof *backtrace);
    runtime_ask(REQUEST_BACKTRACE, (uintptr_t)context, backtrace, sizeof *backtrace);
    fetch_modules(&backtrace->spots);
    return backtrace;
}

void facts_stack(stack_id stack, struct spots *spots)
{
    spots->count = 0;
    if (stack != 0)
        runtime_ask(REQUEST_STACK, stack, spots, sizeof *spots);
    fetch_modules(spots);
}
