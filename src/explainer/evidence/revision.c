#include "explainer/evidence/revision.h"

#include "explainer/evidence/calls.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/support/names.h"

#include <string.h>

/* How far a member or an index takes an access from the pointer that it goes through. */
enum { POINTER_REACH = 4096 };

static bool has_null_pointer(const struct diagnosis *diagnosis)
{
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++)
        if (value_points_to(&diagnosis->values[i], 0) &&
            !diagnosis->values[i].variable->only_tested)
            return true;
    return false;
}

/* As in `strcmp(word[0], "a")`, on a line where nothing could have been added to NULL. */
static bool is_given_as_a_string(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *line =
        diagnosis->fault != NULL ? diagnosis->fault->excerpt[EXCERPT_LINES / 2] : NULL;
    bool is_the_argument =
        finding->format.conversion.bytes != NULL
            ? finding->format.value == finding->access.address
            : finding->access.address >= ' ' && name_is_in(diagnosis->call, TAKE_STRINGS);
    return is_the_argument && line != NULL && strstr(line, "->") == NULL &&
           strpbrk(line, "+&.") == NULL;
}

/* Whether an address near 0 is some small number, and not a member or an element of NULL. */
static bool is_a_number(const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    if (access->address == 0 || has_null_pointer(diagnosis) || question.failure.stack != 0)
        return false;
    bool scans = access->type == ACCESS_WRITE && name_is_in(diagnosis->call, "scanf fscanf sscanf");
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state != VALUE_KNOWN || value->variable->in_subscript || value->bits == 0)
            continue;
        if (value->variable->type == VALUE_POINTER
                ? access->address - value->bits < POINTER_REACH
                : access->address == value->bits && diagnosis->call[0] != '\0')
            return true;
    }
    return (scans && diagnosis->statement.variable_count > 0) || is_given_as_a_string(diagnosis);
}

/* A pointer that is never given a value holds what some earlier call left on the stack. */
static const struct variable *stale_pointer(const struct diagnosis *diagnosis)
{
    const struct variable *stale = NULL;
    uintptr_t address = diagnosis->finding->access.address;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct variable *variable = &diagnosis->statement.variables[i];
        uintptr_t pointer = 0;
        if (variable->type != VALUE_POINTER)
            continue;
        if (diagnosis->values[i].state != VALUE_UNSET || variable->hop_count > 0) {
            if (finding_has_offset(diagnosis->finding) &&
                value_points_to(&diagnosis->values[i], finding_whole(diagnosis->finding).start))
                return NULL;
        } else if (variable->in_memory && strpbrk(variable->name, ".-") == NULL &&
                   memory_read(&pointer, variable->start, sizeof pointer) &&
                   address - pointer < POINTER_REACH) {
            stale = variable;
        }
    }
    return stale;
}

/* Whether the statement's access goes where the local `name` says. */
static bool steers_access(const struct diagnosis *diagnosis, const char *name)
{
    const struct statement *statement = &diagnosis->statement;
    for (size_t i = 0; i < statement->variable_count; i++)
        if (statement->variables[i].name == name && statement->variables[i].type == VALUE_POINTER)
            return true;
    for (size_t i = 0; i < statement->subscript_count; i++)
        if (name_is_in(name, statement->subscripts[i].index.text))
            return true;
    return false;
}

static bool lacks_a_name(const struct finding *finding)
{
    return finding->kind == KIND_UNINITIALIZED_READ &&
           finding->evidence == EVIDENCE_POISONED_POINTER && finding->block.address == 0 &&
           finding->variable.storage == STORAGE_NONE;
}

/* A crash on the very line that was warned of is that mistake again. */
static void link_to_warning(struct diagnosis *diagnosis)
{
    struct finding *finding = diagnosis->finding;
    struct variable_facts warned = question.warned.variable;
    if (finding->warning || warned.storage == STORAGE_NONE ||
        question.warned.line != stack_key(diagnosis->fault))
        return;
    memory_fetch_name(&warned.name);
    memory_fetch_name(&warned.file);
    bool is_crash = finding->kind == KIND_WILD_ACCESS || finding->kind == KIND_NULL_DEREFERENCE;
    if (is_crash && steers_access(diagnosis, warned.name.bytes)) {
        finding->kind = KIND_UNINITIALIZED_READ;
        finding->evidence = EVIDENCE_USE;
        finding->variable = warned;
        finding->access = (struct access){ACCESS_READ, warned.address, .size = warned.size};
    }
    if (lacks_a_name(finding))
        finding->variable = warned;
    diagnosis->was_warned_of = finding->kind == KIND_UNINITIALIZED_READ &&
                               finding->variable.name.bytes == warned.name.bytes;
}

/* To the runtime, what overruns a struct's last member overruns only the struct. */
static void blame_last_member(struct diagnosis *diagnosis)
{
    struct finding *finding = diagnosis->finding;
    struct range whole = finding_whole(finding);
    if ((finding->kind != KIND_LOCAL_OVERFLOW && finding->kind != KIND_GLOBAL_OVERFLOW) ||
        finding_is_about_part(finding) || !type_is_struct(diagnosis->declaration.type))
        return;
    for (size_t i = 0; i < diagnosis->statement.subscript_count; i++) {
        const struct variable *array = &diagnosis->statement.subscripts[i].array;
        uintptr_t start = value_read(array).address;
        size_t each = array->element.size;
        if (array->type == VALUE_ARRAY && array->size > each && each != 0 &&
            range_holds(whole, start) && whole.end - (start + array->size) < sizeof(void *) &&
            diagnosis->call[0] == '\0' && finding->access.size <= each)
            finding->part = (struct part_facts){.name.bytes = array->name,
                                                .address = start,
                                                .count = array->size / each,
                                                .element_size = each};
    }
}

void revision_apply(struct diagnosis *diagnosis)
{
    struct finding *finding = diagnosis->finding;
    if (finding->kind == KIND_NULL_DEREFERENCE && is_a_number(diagnosis))
        finding->kind = KIND_WILD_ACCESS;
    /* The end of an inlined function is only the end of a block to the runtime. */
    if (finding->kind == KIND_USE_AFTER_SCOPE && diagnosis->declaration.is_outermost)
        finding->kind = KIND_USE_AFTER_RETURN;
    bool blames_an_object = finding_has_offset(finding) && !finding_is_later(finding) &&
                            finding->kind != KIND_UNINITIALIZED_READ;
    const struct variable *stale =
        blames_an_object || lacks_a_name(finding) ? stale_pointer(diagnosis) : NULL;
    if (stale != NULL)
        *finding = (struct finding){
            KIND_UNINITIALIZED_READ,
            EVIDENCE_POISONED_POINTER,
            .call = finding->call,
            .access = finding->access,
            .variable = {STORAGE_LOCAL, .name.bytes = stale->name, .size = sizeof(void *)},
            .context = finding->context,
        };
    blame_last_member(diagnosis);
    link_to_warning(diagnosis);
}
