#include "explainer/evidence/diagnose.h"

#include "explainer/evidence/calls.h"
#include "explainer/evidence/frames.h"
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/misuse.h"
#include "explainer/evidence/subject.h"
#include "explainer/program/facts.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/support/allocate.h"
#include "explainer/support/names.h"

#include <string.h>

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
static void doubt_optimised_indexes(struct diagnosis *diagnosis)
{
    int64_t index = 0;
    if (!diagnosis->statement.is_optimised || !finding_has_offset(diagnosis->finding) ||
        (diagnosis->subscript != NULL && indexing_read(&diagnosis->subscript->index, &index)))
        return;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++)
        if (diagnosis->values[i].variable->in_subscript)
            diagnosis->values[i].state = VALUE_UNCERTAIN;
}

static void read_statement(struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct declaration *declaration = &diagnosis->declaration;
    struct running running = {0};
    if (declaration->stack != NULL) {
        running.subject.name = declaration->name;
        running.subject.line = (int)lead_of(declaration->stack)->line;
        running.subject.address = finding->variable.address;
        running.subject.size = finding->variable.size;
    }
    /* Beside a block, the arrays on the line would only distract. */
    diagnosis->statement.lists_arrays =
        finding->variable.storage != STORAGE_NONE || finding->kind == KIND_INNER_OVERFLOW ||
        finding->evidence == EVIDENCE_DEATH ||
        (finding->kind == KIND_OVERLAPPING_COPY && finding->block.address == 0);
    stack_read_statement(diagnosis->fault, running, &diagnosis->statement);
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct variable *variable = &diagnosis->statement.variables[i];
        diagnosis->values[i] = value_read(variable);
        /* A scalar that the compiler kept track of may hold anything. */
        if (finding->kind == KIND_UNINITIALIZED_READ &&
            ((finding->variable.address == 0 && variable->name == declaration->name) ||
             variable->name == finding->unset.holder.bytes))
            diagnosis->values[i].state = VALUE_UNSET;
        /* The line does not name it, so it is shown only if it is to blame. */
        if (variable->name == string_keep("this") && !value_points_to(&diagnosis->values[i], 0) &&
            !value_points_to(&diagnosis->values[i], finding_whole(finding).start))
            diagnosis->values[i].state = VALUE_UNCERTAIN;
    }
}

static void read_fault(struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    diagnosis->datum = location_of_datum(finding->access.address);
    diagnosis->datum_is_constant =
        diagnosis->datum.binary != NULL &&
        binary_is_constant(diagnosis->datum.binary, diagnosis->datum.offset);
    if (finding->kind == KIND_STACK_EXHAUSTION)
        diagnosis->declaration = declared_largest_local(diagnosis->fault);
    /* A race is found a few statements late, when the variables may have changed. */
    else if (finding->kind != KIND_DATA_RACE)
        read_statement(diagnosis);
}

static void read_origin(struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->variable.storage != STORAGE_NONE) {
        diagnosis->declaration = declared_variable(&finding->variable, diagnosis->fault);
        diagnosis->alloc = diagnosis->declaration.stack;
    } else if (finding->kind == KIND_CONTAINER_MISUSE) {
        struct block_facts storage = misuse_read(diagnosis).storage;
        diagnosis->alloc =
            storage.address != 0 ? stack_of_allocation(storage.alloc_stack, -1) : NULL;
    } else {
        diagnosis->alloc = stack_of_allocation(finding_origin(finding), byte_of_interest(finding));
    }
}

/* The runtime names a kind from an address alone. Debug information may correct it, but source
 * text may not: a program has the same kinds wherever it runs. */
static void correct_kind(struct diagnosis *diagnosis)
{
    struct finding *finding = diagnosis->finding;
    uintptr_t address = finding->access.address;
    bool is_argument =
        finding->format.conversion.bytes != NULL
            ? finding->format.value == address
            : address >= ' ' && calls_take_only_strings(stack_callee(diagnosis->fault));
    if (finding->kind == KIND_NULL_DEREFERENCE && address != 0 && question.failure.stack == 0 &&
        diagnosis->fault != NULL && frames_show_a_number(diagnosis->fault, address, is_argument))
        finding->kind = KIND_WILD_ACCESS;
    /* The end of an inlined function is only the end of a block to the runtime. */
    if (finding->kind == KIND_USE_AFTER_SCOPE && diagnosis->declaration.is_outermost)
        finding->kind = KIND_USE_AFTER_RETURN;
}

/* Whether the statement's access goes where the local `name` says. */
static bool steers_access(const struct statement *statement, const char *name)
{
    for (size_t i = 0; i < statement->variable_count; i++)
        if (statement->variables[i].name == name && statement->variables[i].type == VALUE_POINTER)
            return true;
    for (size_t i = 0; i < statement->subscript_count; i++)
        if (name_is_in(name, statement->subscripts[i].index.text))
            return true;
    return false;
}

/* The same bytes again; or a pointer that tells only its block, on the same line. */
static bool repeats_warning_of_block(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->warning || finding->kind != KIND_UNINITIALIZED_READ || diagnosis->fault == NULL ||
        question.warned.block == 0 || finding->block.address != question.warned.block)
        return false;
    return finding->evidence == EVIDENCE_POISONED_POINTER
               ? question.warned.line == stack_key(diagnosis->fault)
               : question.warned.address == finding->access.address;
}

/* A crash on the very line that was warned of is that mistake again. */
static void link_to_warning(struct diagnosis *diagnosis)
{
    struct finding *finding = diagnosis->finding;
    struct variable_facts warned = question.warned.variable;
    bool is_unset = finding->kind == KIND_UNINITIALIZED_READ;
    diagnosis->was_warned_of = repeats_warning_of_block(diagnosis);
    if (finding->warning || warned.storage == STORAGE_NONE ||
        (question.warned.line != stack_key(diagnosis->fault) &&
         !(is_unset && finding->unset.cause == UNSET_INDEX)))
        return;
    memory_fetch_name(&warned.name);
    memory_fetch_name(&warned.file);
    if (is_unset && finding->block.address == 0 && finding->variable.storage == STORAGE_NONE) {
        finding->variable = warned;
        read_origin(diagnosis);
    }
    diagnosis->was_warned_of = is_unset
                                   ? finding->variable.name.bytes == warned.name.bytes
                                   : finding->signal.number != 0 &&
                                         steers_access(&diagnosis->statement, warned.name.bytes);
}

/* In code that was not rebuilt, the runtime knows only that the pointer was never set. */
static void name_unset_pointer(struct diagnosis *diagnosis)
{
    struct finding *finding = diagnosis->finding;
    const struct variable *pointer = NULL;
    size_t count = 0;
    if (finding->kind != KIND_UNINITIALIZED_READ ||
        finding->evidence != EVIDENCE_POISONED_POINTER || finding->block.address != 0 ||
        finding->variable.storage != STORAGE_NONE)
        return;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state == VALUE_UNSET && value->variable->type == VALUE_POINTER) {
            pointer = value->variable;
            count++;
        }
    }
    if (count != 1 || pointer->hop_count > 0 || strpbrk(pointer->name, ".[") != NULL ||
        question.surroundings.is_rebuilt)
        return;
    finding->variable = (struct variable_facts){
        .storage = STORAGE_LOCAL, .name.bytes = pointer->name, .size = sizeof(void *)};
    read_origin(diagnosis);
}

struct diagnosis *diagnose(const struct finding *given)
{
    struct diagnosis *diagnosis = allocate(1, sizeof *diagnosis);
    struct finding *finding = allocate(1, sizeof *finding);
    *finding = *given;
    diagnosis->finding = finding;
    diagnosis->first_kind = given->kind;
    diagnosis->fault = stack_of_backtrace(
        facts_fault(), given->kind == KIND_STACK_EXHAUSTION ? ROLE_RECURSION : ROLE_PLAIN);
    if (given->kind == KIND_BAD_ARRAY_LENGTH)
        diagnosis->fault = stack_of_id(given->length.stack);
    /* Any thread may be the one that finds it. */
    if (given->kind == KIND_DEADLOCK)
        diagnosis->fault = stack_of_id(given->threads.each[0].stack);
    read_origin(diagnosis);
    if (diagnosis->fault != NULL && diagnosis->fault->backtrace != NULL)
        read_fault(diagnosis);
    diagnosis->call = name_shown(calls_at_fault(diagnosis));
    correct_kind(diagnosis);
    link_to_warning(diagnosis);
    name_unset_pointer(diagnosis);
    if (finding->kind == KIND_STACK_EXHAUSTION && diagnosis->declaration.size >= MIB) {
        finding->variable.storage = STORAGE_LOCAL;
        diagnosis->alloc = diagnosis->declaration.stack;
    }

    diagnosis->release = stack_of_id(finding->block.free_stack);
    if (finding->kind == KIND_LEAK)
        diagnosis->holder = stack_of_id(finding->leak.holder_stack);
    if (finding->kind == KIND_NULL_DEREFERENCE)
        diagnosis->failure = stack_of_allocation(question.failure.stack, -1);
    subject_describe(diagnosis);
    doubt_optimised_indexes(diagnosis);
    return diagnosis;
}
