#include "explainer/evidence/containers.h"

#include "explainer/evidence/indexing.h"
#include "explainer/program/memory.h"
#include "explainer/support/demangle.h"
#include "explainer/support/names.h"

#include <string.h>

uintptr_t containers_address(struct variable object)
{
    object.type = VALUE_ARRAY;
    object.size = 1;
    return value_read(&object).address;
}

size_t containers_read_vector(struct type vector, uintptr_t address, struct range *elements)
{
    struct member inside;
    struct member start;
    struct member finish;

    bool is_read =
        address != 0 && type_member(vector, "_M_impl", &inside) &&
        type_member(inside.type, "_M_start", &start) && type_is_pointer(start.type) &&
        type_member(inside.type, "_M_finish", &finish) &&
        memory_read(&elements->start, address + inside.offset + start.offset, sizeof(void *)) &&
        memory_read(&elements->end, address + inside.offset + finish.offset, sizeof(void *));
    return is_read ? type_size(type_inner(start.type)) : 0;
}

static struct overreach overreach_of(const struct diagnosis *diagnosis,
                                     const struct subscript *subscript)
{
    const struct finding *finding = diagnosis->finding;
    const char *type = type_spelling(subscript->array.declared);
    uintptr_t whole = finding_whole(finding).start;
    struct range elements;
    int64_t index = 0;
    size_t each = containers_read_vector(subscript->array.declared,
                                         containers_address(subscript->array), &elements);
    if (each != 0 && elements.start == whole && finding->access.address >= elements.end &&
        (indexing_read(&subscript->index, &index)
             ? (finding->access.address - whole) / each == (uint64_t)index
             : diagnosis->call[0] == '\0'))
        return (struct overreach){subscript, true, true, range_length(elements) / each};
    bool is_string = name_is_in(type, "string");
    if ((is_string || starts_with(type, "array<")) && finding->kind != KIND_UNINITIALIZED_READ &&
        whole != 0 &&
        (subscript->array.name == diagnosis->declaration.name ||
         containers_address(subscript->array) == whole))
        return (struct overreach){subscript, .can_grow = is_string};
    return (struct overreach){0};
}

struct overreach containers_overreach(const struct diagnosis *diagnosis)
{
    const struct statement *statement = &diagnosis->statement;
    struct overreach found = {0};
    if (statement->is_optimised || finding_is_later(diagnosis->finding))
        return found;
    for (size_t i = 0; i < statement->subscript_count && found.subscript == NULL; i++)
        if (type_is_struct(statement->subscripts[i].array.declared))
            found = overreach_of(diagnosis, &statement->subscripts[i]);
    return found;
}

const char *containers_vector_method(const struct stack *stack)
{
    if (stack == NULL || stack->lead == 0)
        return NULL;
    const struct location *called = &stack->locations[stack->lead - 1];
    return starts_with(called->title, "std::vector<") ? called->function : NULL;
}

const char *containers_method(const struct stack *stack)
{
    if (stack == NULL || lead_of(stack)->owner != OWNER_USER)
        return NULL;
    const char *title = demangled(stack_callee(stack));
    if (stack->lead > 0 && stack->locations[stack->lead - 1].line != 0)
        title = or_empty(stack->locations[stack->lead - 1].title);
    return starts_with(title, "std::") ? string_keep(strrchr(title, ':') + 1) : NULL;
}
