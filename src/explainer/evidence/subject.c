#include "explainer/evidence/subject.h"

#include "explainer/evidence/indexing.h"

/* The pointer that the statement uses says more than the one that the allocation was stored in. */
static struct element element_by_pointer(const struct story *story, uintptr_t start)
{
    for (size_t i = 0; i < LINE_VARIABLES && !finding_is_later(story->finding); i++) {
        const struct value *value = &story->values[i];
        if (value_points_to(value, start) && value->variable->element.class != ELEMENT_UNKNOWN)
            return value->variable->element;
    }
    return story->alloc != NULL ? story->alloc->allocation.element : (struct element){0};
}

static struct element element_of_whole(const struct story *story)
{
    static const struct element character = {ELEMENT_CHARACTER, "char", .size = 1};
    struct type type = story->declaration.type;
    if (story->finding->variable.storage == STORAGE_LITERAL)
        return character;
    if (type.has_entry)
        return type_is_array(type) ? type_element(type) : (struct element){0};
    return element_by_pointer(story, finding_whole(story->finding).start);
}

/* A variable-length array has no size of its own to be known by. */
static struct piece piece_of_variable(const struct story *story, uintptr_t address, size_t size)
{
    struct range whole = finding_whole(story->finding);
    if (!range_holds(whole, address) || (address == whole.start && size >= range_length(whole) &&
                                         type_is_array(story->declaration.type)))
        return (struct piece){"", story->declaration.type};
    return type_piece_at(story->declaration.type, address - whole.start, size);
}

const char *subject_piece_at(const struct story *story, uintptr_t address, size_t size)
{
    const char *name = story->declaration.name;
    return name != NULL ? string_format("%s%s", name, piece_of_variable(story, address, size).path)
                        : NULL;
}

static void describe_part(struct story *story)
{
    const struct part_facts *part = &story->finding->part;
    struct range bytes = finding_object(story->finding);
    uint64_t offset = bytes.start - finding_whole(story->finding).start;
    struct type array = {0};
    story->array_name = part->name.bytes;
    if (story->declaration.type.has_entry) {
        array = piece_of_variable(story, bytes.start, range_length(bytes)).type;
        story->array_name = subject_piece_at(story, bytes.start, range_length(bytes));
    } else if (story->element.size != 0) {
        array =
            type_piece_at(story->element.type, offset % story->element.size, range_length(bytes))
                .type;
    }
    /* Best of all is the array as the line spells it. */
    for (size_t i = 0; i < story->statement.variable_count; i++) {
        const struct variable *variable = &story->statement.variables[i];
        if (variable->type == VALUE_ARRAY && story->values[i].address == bytes.start &&
            variable->size == range_length(bytes)) {
            array = variable->declared;
            story->array_name = variable->name;
        }
    }
    story->element = type_is_array(array) ? type_element(array) : (struct element){0};
    if (story->element.size == 0 || (part->indexed && story->element.size != part->element_size))
        story->element = (struct element){.size = part->element_size};
}

void subject_describe(struct story *story)
{
    story->element = element_of_whole(story);
    story->array_name = story->declaration.name;
    if (finding_is_about_part(story->finding))
        describe_part(story);
    story->subscript = indexing_find(story);
}
