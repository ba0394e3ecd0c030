#include "explainer/evidence/subject.h"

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
        return type_is_array(type) ? type_innermost_element(type) : (struct element){0};
    return element_by_pointer(story, finding_whole(story->finding).start);
}

const char *subject_piece_at(const struct story *story, uintptr_t address, size_t size)
{
    const struct declaration *declaration = &story->declaration;
    struct range whole = finding_whole(story->finding);
    if (declaration->name == NULL || !range_holds(whole, address))
        return declaration->name;
    return string_format("%s%s", declaration->name,
                         type_piece_at(declaration->type, address - whole.start, size).path);
}

static void describe_part(struct story *story)
{
    const struct part_facts *part = &story->finding->part;
    struct range bytes = finding_object(story->finding);
    uint64_t offset = bytes.start - finding_whole(story->finding).start;
    struct type whole = story->declaration.type;
    if (!whole.has_entry && story->element.size != 0) {
        whole = story->element.type;
        offset %= story->element.size;
    }
    struct type array = type_piece_at(whole, offset, range_length(bytes)).type;
    /* Failing that, the line may name the array itself. */
    for (size_t i = 0; !type_is_array(array) && i < story->statement.variable_count; i++)
        if (story->values[i].address == bytes.start)
            array = story->statement.variables[i].declared;
    story->element = type_is_array(array) ? type_element(array) : (struct element){0};
    if (story->element.size == 0 || (part->indexed && story->element.size != part->element_size))
        story->element = (struct element){.size = part->element_size};
    story->array_name = story->declaration.type.has_entry
                            ? subject_piece_at(story, bytes.start, range_length(bytes))
                            : part->name.bytes;
}

void subject_describe(struct story *story)
{
    story->element = element_of_whole(story);
    story->array_name = story->declaration.name;
    if (finding_is_about_part(story->finding))
        describe_part(story);
}
