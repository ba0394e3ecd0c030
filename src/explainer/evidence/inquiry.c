#include "explainer/evidence/inquiry.h"

#include "explainer/evidence/calls.h"
#include "explainer/evidence/indexing.h"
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
        return finding_offset(finding);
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

/* The pointer that the statement uses says more than the one that the allocation was stored in. */
static struct element find_element(const struct story *story)
{
    for (size_t i = 0; i < LINE_VARIABLES && !finding_is_later(story->finding); i++) {
        const struct value *value = &story->values[i];
        if (value_points_to(value, story->finding->block.address) &&
            value->variable->element.class != ELEMENT_UNKNOWN)
            return value->variable->element;
    }
    return story->alloc != NULL ? story->alloc->allocation.element : (struct element){0};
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

static void read_fault(struct story *story)
{
    const struct finding *finding = story->finding;
    enum role role = finding->kind == KIND_STACK_EXHAUSTION ? ROLE_RECURSION : ROLE_PLAIN;
    story->fault = trail_of_backtrace(facts_fault(), role);
    if (story->fault == NULL)
        return;
    story->datum = place_of_datum(finding->access.address);
    story->datum_is_constant =
        story->datum.binary != NULL && binary_is_constant(story->datum.binary, story->datum.offset);
    if (role == ROLE_PLAIN)
        trail_read_statement(story->fault, &story->statement);
    for (size_t i = 0; i < story->statement.variable_count; i++)
        story->values[i] = value_read(&story->statement.variables[i]);
}

struct story *inquiry_into(const struct finding *finding)
{
    struct story *story = allocate(1, sizeof *story);
    story->finding = finding;
    read_fault(story);
    story->alloc = trail_of_allocation(finding_origin(finding), byte_of_interest(finding));
    story->release = trail_of_stack(finding->block.free_stack);
    story->holder = trail_of_stack(finding->leak.holder_stack);
    if (finding->kind == KIND_NULL_DEREFERENCE)
        story->failure = trail_of_allocation(question.failure.stack, -1);
    story->call = name_shown(calls_at_fault(story));
    story->element = find_element(story);
    story->subscript = indexing_find(story);
    doubt_optimised_indexes(story);
    return story;
}
