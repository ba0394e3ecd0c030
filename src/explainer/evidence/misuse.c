#include "explainer/evidence/misuse.h"

#include "explainer/evidence/containers.h"
#include "explainer/evidence/indexing.h"
#include "explainer/program/memory.h"
#include "explainer/support/names.h"

#include <dwarf.h>
#include <string.h>

struct method_frame {
    struct scope scope;
    struct running running;
};

static bool read_parameter(struct method_frame *frame, const char *name, uint64_t *value,
                           struct type *type)
{
    Dwarf_Die entry;
    struct variable variable = {.type = VALUE_UNSIGNED, .size = sizeof *value};
    if (!scope_find_local(&frame->scope, name, DW_TAG_formal_parameter, 0, &entry) ||
        !variable_locate(&frame->scope, frame->running, &entry, &variable))
        return false;
    struct value read = value_read(&variable);
    *value = read.bits;
    *type = type_of(&entry);
    return read.state == VALUE_KNOWN;
}

static bool read_member(struct type type, uintptr_t object, const char *name, struct member *member,
                        uint64_t *value)
{
    return type_member(type, name, member) &&
           memory_read(value, object + member->offset, sizeof *value);
}

/* Of a string, a string_view, an array or a vector. */
static bool read_size(struct type type, uintptr_t object, size_t *size)
{
    struct member member;
    struct range elements;
    if (read_member(type, object, "_M_string_length", &member, size) ||
        read_member(type, object, "_M_len", &member, size))
        return true;
    if (type_member(type, "_M_elems", &member))
        return (*size = type_length(member.type)) != 0;
    size_t each = containers_read_vector(type, object, &elements);
    if (each != 0)
        *size = range_length(elements) / each;
    return each != 0;
}

static const struct subscript *subscript_of(const struct statement *statement, uintptr_t object,
                                            int64_t index)
{
    for (size_t i = 0; i < statement->subscript_count; i++) {
        const struct subscript *subscript = &statement->subscripts[i];
        int64_t value = 0;
        if (containers_address(subscript->array) == object &&
            indexing_read(&subscript->index, &value) && value == index)
            return subscript;
    }
    return NULL;
}

static void read_index(const struct diagnosis *diagnosis, const struct location *method,
                       struct misuse *misuse)
{
    static const char *const index_names[] = {"__n", "__pos", "__idx"};
    struct method_frame frame = {
        .running = {&diagnosis->fault->backtrace->frames[method->frame], .bias = method->bias}};
    struct type type;
    uint64_t value = 0;
    if (!location_scope(method, &frame.scope))
        return;
    for (size_t i = 0; i < COUNT_OF(index_names) && !misuse->has_index; i++)
        misuse->has_index = read_parameter(&frame, index_names[i], &value, &type);
    misuse->index = (int64_t)value;
    if (!misuse->has_index || !read_parameter(&frame, "this", &value, &type))
        return;
    misuse->has_size = read_size(type_inner(type), value, &misuse->size);
    struct range elements;
    if (containers_read_vector(type_inner(type), value, &elements) == 0 ||
        !memory_block(elements.start, &misuse->storage))
        misuse->storage.address = 0;
    misuse->subscript = subscript_of(&diagnosis->statement, value, misuse->index);
}

struct misuse misuse_read(const struct diagnosis *diagnosis)
{
    const struct stack *stack = diagnosis->fault;
    struct misuse misuse = {.type = "", .method = ""};
    if (stack == NULL || stack->lead == 0 || lead_of(stack)[-1].line == 0)
        return misuse;
    const struct location *method = lead_of(stack) - 1;
    const char *title = or_empty(method->title);
    misuse.method = or_empty(method->function);
    misuse.type = string_format("%.*s", (int)strcspn(title, "<"), title);
    if (starts_with(title, "std::basic_"))
        misuse.type = string_format("std::%s", misuse.type + strlen("std::basic_"));
    /* A check that failed further in is about some other object. */
    if (stack->lead > 1 && method[-1].owner != OWNER_HEAPGUARD &&
        strstr(or_empty(method[-1].symbol), "__glibcxx_assert_fail") == NULL)
        return misuse;
    if (name_is_in(misuse.method, "front back top pop pop_back pop_front")) {
        misuse.cause = MISUSE_EMPTY;
    } else if (name_is_in(misuse.method, "operator[]") &&
               name_is_in(misuse.type, "std::vector std::string std::array std::deque "
                                       "std::string_view std::span")) {
        misuse.cause = MISUSE_INDEX;
        read_index(diagnosis, method, &misuse);
    }
    return misuse;
}
