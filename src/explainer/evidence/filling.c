#include "explainer/evidence/filling.h"

#include "explainer/evidence/indexing.h"
#include "explainer/program/memory.h"

/* A longer array is looked at only so far past the element that was used. */
enum { ELEMENTS_SEARCHED = 4096 };

static bool is_set(const struct filling *array, size_t index)
{
    return !values_were_never_set(array->start + index * array->element.size, array->element.size);
}

/* The pointer or the array that the line calls it by is best. */
static const char *name_on_line(const struct diagnosis *diagnosis, const struct filling *array)
{
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        if (value_points_to(&diagnosis->values[i], array->start) &&
            diagnosis->values[i].variable->element.size == array->element.size)
            return diagnosis->values[i].variable->name;
    return array->name;
}

static struct filling innermost_array(const struct diagnosis *diagnosis, uintptr_t address)
{
    struct range whole = finding_whole(diagnosis->finding);
    struct filling array = {diagnosis->declaration.name, whole.start, .element = diagnosis->element,
                            .count = diagnosis_element_count(diagnosis)};
    struct piece piece = {diagnosis->declaration.name, diagnosis->declaration.type};
    for (uintptr_t start = whole.start;;) {
        struct member member;
        if (start == array.start && array.count > 0 &&
            (type_is_array(piece.type) || !piece.type.has_entry)) {
            array.index = (address - start) / array.element.size;
            start += array.index * array.element.size;
            piece = (struct piece){
                piece.path != NULL ? string_format("%s[%zu]", piece.path, array.index) : NULL,
                array.element.type};
        } else if (type_member_at(piece.type, address - start, &member) && member.name != NULL) {
            start += member.offset;
            piece = (struct piece){
                piece.path != NULL ? string_format("%s.%s", piece.path, member.name) : member.name,
                member.type};
        } else {
            return array;
        }
        if (type_is_array(piece.type) && type_element(piece.type).size != 0)
            array = (struct filling){piece.path, start, .element = type_element(piece.type),
                                     .count = type_length(piece.type)};
        else if (!type_is_struct(piece.type))
            return array;
    }
}

static const struct subscript *subscript_of(const struct diagnosis *diagnosis,
                                            const struct filling *array)
{
    if (array->element.size == diagnosis->element.size)
        return diagnosis->subscript;
    for (size_t i = 0; i < diagnosis->statement.subscript_count; i++) {
        const struct subscript *subscript = &diagnosis->statement.subscripts[i];
        int64_t index = 0;
        if (subscript->array.element.size == array->element.size &&
            indexing_read(&subscript->index, &index) && (size_t)index == array->index)
            return subscript;
    }
    return NULL;
}

struct filling filling_of(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (!finding_has_offset(finding) ||
        !range_holds(finding_whole(finding), finding->access.address))
        return (struct filling){0};
    /* A function may have got some way along a string before it met an unset byte. */
    uintptr_t address = finding->access.address;
    while (address + 1 < finding_whole(finding).end && finding->call != NULL &&
           !values_were_never_set(address, 1))
        address++;
    struct filling array = innermost_array(diagnosis, address);
    if (array.count < 2 || is_set(&array, array.index))
        return (struct filling){0};
    array.name = name_on_line(diagnosis, &array);
    array.subscript = subscript_of(diagnosis, &array);
    array.terminator = array.count;
    for (; array.filled < array.index && is_set(&array, array.filled); array.filled++)
        if (array.element.class == ELEMENT_CHARACTER && array.terminator == array.count &&
            memory_byte(array.start + array.filled) == '\0')
            array.terminator = array.filled;
    size_t end = min_size(array.count, array.index + ELEMENTS_SEARCHED);
    array.next = array.index + 1;
    while (array.next < end && !is_set(&array, array.next))
        array.next++;
    array.next = array.next < end ? array.next : array.count;
    return array;
}
