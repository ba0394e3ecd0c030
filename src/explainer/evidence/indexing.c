#include "explainer/evidence/indexing.h"

bool indexing_read(const struct sum *sum, int64_t *total)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < sum->count; i++) {
        struct value term = value_read(&sum->terms[i]);
        if (term.state != VALUE_KNOWN || term.variable->type == VALUE_REAL ||
            term.variable->type == VALUE_POINTER || term.variable->type == VALUE_ARRAY)
            return false;
        bits += sum->subtracts[i] ? -term.bits : term.bits;
    }
    *total = (int64_t)bits;
    return sum->count > 0;
}

int64_t indexing_of_access(const struct diagnosis *diagnosis)
{
    return cell_of(finding_offset(diagnosis->finding), (int64_t)diagnosis->element.size);
}

enum fit { FIT_NONE, FIT_POSSIBLE, FIT_CERTAIN };

static enum fit fit_of(const struct diagnosis *diagnosis, const struct subscript *subscript)
{
    struct value array = value_read(&subscript->array);
    int64_t index = 0;
    bool has_array = array.state == VALUE_KNOWN;
    bool has_index = indexing_read(&subscript->index, &index);
    if (type_is_struct(subscript->array.declared))
        return has_index && index == indexing_of_access(diagnosis) ? FIT_POSSIBLE : FIT_NONE;
    size_t size =
        type_is_array(subscript->array.declared) ? type_size(subscript->array.declared) : 0;
    if (subscript->array.element.size != diagnosis->element.size ||
        (size != 0 && size != range_length(finding_object(diagnosis->finding))) ||
        (has_array && array.bits != finding_object(diagnosis->finding).start) ||
        (has_index && index != indexing_of_access(diagnosis)))
        return FIT_NONE;
    if (has_array && has_index)
        return FIT_CERTAIN;
    /* In `people[i].name[j]`, it may be the member that is too short. */
    return has_index || (diagnosis->call[0] == '\0' && !subscript->has_inner) ? FIT_POSSIBLE
                                                                              : FIT_NONE;
}

const struct subscript *indexing_find(const struct diagnosis *diagnosis)
{
    const struct subscript *found = NULL;
    size_t possible = 0;
    if (!finding_has_offset(diagnosis->finding) || finding_is_later(diagnosis->finding) ||
        diagnosis->element.size == 0)
        return NULL;
    for (size_t i = 0; i < diagnosis->statement.subscript_count; i++) {
        const struct subscript *subscript = &diagnosis->statement.subscripts[i];
        enum fit fit = fit_of(diagnosis, subscript);
        if (fit == FIT_CERTAIN)
            return subscript;
        if (fit == FIT_POSSIBLE && possible++ == 0)
            found = subscript;
    }
    return possible == 1 ? found : NULL;
}

bool indexing_last_pass(const struct subscript *subscript, int64_t *counter, int64_t *index)
{
    const struct loop *loop = &subscript->loop;
    int64_t bound = 0;
    if (!indexing_read(&loop->bound, &bound))
        return false;
    struct sum last = subscript->index;
    last.terms[loop->counter] = (struct variable){
        .type = VALUE_SIGNED, .size = sizeof bound, .start = (uint64_t)bound - !loop->inclusive};
    *counter = (int64_t)last.terms[loop->counter].start;
    return indexing_read(&last, index);
}
