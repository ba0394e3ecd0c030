#include "explainer/evidence/subject.h"

#include "explainer/evidence/indexing.h"

/* The pointer that the statement uses says more than the one that the allocation was stored in. */
static struct element element_by_pointer(const struct diagnosis *diagnosis, uintptr_t start)
{
    for (size_t i = 0; i < LINE_VARIABLES && !finding_is_later(diagnosis->finding); i++) {
        const struct value *value = &diagnosis->values[i];
        if (value_points_to(value, start) && value->variable->element.class != ELEMENT_UNKNOWN)
            return value->variable->element;
    }
    return diagnosis_allocation(diagnosis)->element;
}

static struct element element_of_whole(const struct diagnosis *diagnosis)
{
    static const struct element character = {ELEMENT_CHARACTER, "char", .size = 1};
    struct type type = diagnosis->declaration.type;
    if (diagnosis->finding->variable.storage == STORAGE_LITERAL)
        return character;
    if (type.has_entry)
        return type_is_array(type) ? type_element(type) : (struct element){0};
    return element_by_pointer(diagnosis, finding_whole(diagnosis->finding).start);
}

/* A variable-length array has no size of its own to be known by. */
static struct piece piece_of_variable(const struct diagnosis *diagnosis, uintptr_t address,
                                      size_t size)
{
    struct range whole = finding_whole(diagnosis->finding);
    if (!range_holds(whole, address) || (address == whole.start && size >= range_length(whole) &&
                                         type_is_array(diagnosis->declaration.type)))
        return (struct piece){"", diagnosis->declaration.type};
    return type_piece_at(diagnosis->declaration.type, address - whole.start, size);
}

const char *subject_piece_at(const struct diagnosis *diagnosis, uintptr_t address, size_t size)
{
    const char *name = diagnosis->declaration.name;
    return name != NULL
               ? string_format("%s%s", name, piece_of_variable(diagnosis, address, size).path)
               : NULL;
}

static void describe_part(struct diagnosis *diagnosis)
{
    const struct part_facts *part = &diagnosis->finding->part;
    struct range bytes = finding_object(diagnosis->finding);
    uint64_t offset = bytes.start - finding_whole(diagnosis->finding).start;
    struct type array = {0};
    diagnosis->array_name = part->name.bytes;
    if (diagnosis->declaration.type.has_entry) {
        array = piece_of_variable(diagnosis, bytes.start, range_length(bytes)).type;
        diagnosis->array_name = subject_piece_at(diagnosis, bytes.start, range_length(bytes));
    } else if (diagnosis->element.size != 0) {
        array = type_piece_at(diagnosis->element.type, offset % diagnosis->element.size,
                              range_length(bytes))
                    .type;
    }
    /* Best of all is the array as the line spells it. */
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct variable *variable = &diagnosis->statement.variables[i];
        if (variable->type == VALUE_ARRAY && diagnosis->values[i].address == bytes.start &&
            variable->size == range_length(bytes)) {
            array = variable->declared;
            diagnosis->array_name = variable->name;
        }
    }
    diagnosis->element = type_is_array(array) ? type_element(array) : (struct element){0};
    if (diagnosis->element.size == 0 ||
        (part->indexed && diagnosis->element.size != part->element_size))
        diagnosis->element = (struct element){.size = part->element_size};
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

void subject_describe(struct diagnosis *diagnosis)
{
    blame_last_member(diagnosis);
    diagnosis->element = element_of_whole(diagnosis);
    diagnosis->array_name = diagnosis->declaration.name;
    if (finding_is_about_part(diagnosis->finding))
        describe_part(diagnosis);
    diagnosis->subscript = indexing_find(diagnosis);
}
