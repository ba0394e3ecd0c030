#include "explainer/evidence/inquiry.h"

#include "explainer/evidence/calls.h"
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/revision.h"
#include "explainer/evidence/subject.h"
#include "explainer/program/facts.h"
#include "explainer/program/library.h"
#include "explainer/support/allocate.h"
#include "explainer/support/names.h"

/* The offset in the block that the finding is about, or -1. A pointer that was never set must have
 * come from a word that is still unset, which tells its place if there is only one. */
static int64_t byte_of_interest(const struct finding *finding)
{
    enum { LARGEST_SEARCHED = 1024 };
    const struct block_facts *block = &finding->block;
    if (finding_has_offset(finding))
        return (int64_t)(finding->access.address - block->address);
    if (finding->evidence != EVIDENCE_POISONED_POINTER || block->size > LARGEST_SEARCHED)
        return -1;
    int64_t found = -1;
    for (size_t at = 0; at + sizeof(void *) <= block->size; at += sizeof(void *)) {
        if (!values_are_unset(block, block->address + at, sizeof(void *)))
            continue;
        if (found >= 0)
            return -1;
        found = (int64_t)at;
    }
    return found;
}

/* One instruction may do several passes of a loop, and the counter is then that of any of them. */
static void doubt_optimised_indexes(struct story *story)
{
    int64_t index = 0;
    if (!story->statement.is_optimised || !finding_has_offset(story->finding) ||
        (story->subscript != NULL && indexing_read(&story->subscript->index, &index)))
        return;
    for (size_t i = 0; i < story->statement.variable_count; i++)
        if (story->values[i].variable->in_subscript)
            story->values[i].state = VALUE_UNCERTAIN;
}

static void read_statement(struct story *story)
{
    const struct finding *finding = story->finding;
    const struct declaration *declaration = &story->declaration;
    struct running running = {0};
    if (declaration->trail != NULL) {
        running.subject.name = declaration->name;
        running.subject.line = (int)lead_of(declaration->trail)->line;
        running.subject.address = finding->variable.address;
        running.subject.size = finding->variable.size;
    }
    /* Beside a block, the arrays on the line would only distract. */
    story->statement.lists_arrays =
        finding->variable.storage != STORAGE_NONE || finding->kind == KIND_INNER_OVERFLOW ||
        finding->evidence == EVIDENCE_DEATH ||
        (finding->kind == KIND_OVERLAPPING_COPY && finding->block.address == 0);
    trail_read_statement(story->fault, running, &story->statement);
    for (size_t i = 0; i < story->statement.variable_count; i++) {
        const struct variable *variable = &story->statement.variables[i];
        story->values[i] = value_read(variable);
        /* A scalar that the compiler kept track of may hold anything. */
        if (finding->kind == KIND_UNINITIALIZED_READ && finding->variable.address == 0 &&
            variable->name == declaration->name)
            story->values[i].state = VALUE_UNSET;
        /* The line does not name it, so it is shown only if it is to blame. */
        if (variable->name == string_keep("this") && !value_points_to(&story->values[i], 0) &&
            !value_points_to(&story->values[i], finding_whole(finding).start))
            story->values[i].state = VALUE_UNCERTAIN;
    }
}

static void read_fault(struct story *story)
{
    const struct finding *finding = story->finding;
    story->datum = place_of_datum(finding->access.address);
    story->datum_is_constant =
        story->datum.binary != NULL && binary_is_constant(story->datum.binary, story->datum.offset);
    if (finding->kind == KIND_STACK_EXHAUSTION)
        story->declaration = declared_largest_local(story->fault);
    else
        read_statement(story);
}

static void read_origin(struct story *story)
{
    const struct finding *finding = story->finding;
    if (finding->variable.storage != STORAGE_NONE) {
        story->declaration = declared_variable(&finding->variable, story->fault);
        story->alloc = story->declaration.trail;
    } else {
        story->alloc = trail_of_allocation(finding_origin(finding), byte_of_interest(finding));
    }
}

struct story *inquiry_into(const struct finding *given)
{
    struct story *story = allocate(1, sizeof *story);
    struct finding *finding = allocate(1, sizeof *finding);
    *finding = *given;
    story->finding = finding;
    story->first_kind = given->kind;
    story->fault = trail_of_backtrace(
        facts_fault(), given->kind == KIND_STACK_EXHAUSTION ? ROLE_RECURSION : ROLE_PLAIN);
    read_origin(story);
    if (story->fault != NULL)
        read_fault(story);
    story->call = name_shown(calls_at_fault(story));
    revision_apply(story);
    if (finding->variable.storage != given->variable.storage || finding->kind != given->kind)
        read_origin(story);
    if (finding->kind == KIND_STACK_EXHAUSTION && story->declaration.size >= MIB) {
        finding->variable.storage = STORAGE_LOCAL;
        story->alloc = story->declaration.trail;
    }

    story->release = trail_of_stack(finding->block.free_stack);
    story->holder = trail_of_stack(finding->leak.holder_stack);
    if (finding->kind == KIND_NULL_DEREFERENCE)
        story->failure = trail_of_allocation(question.failure.stack, -1);
    subject_describe(story);
    doubt_optimised_indexes(story);
    return story;
}
