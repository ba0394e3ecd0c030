/* Hints that a block that overflowed was made too small. */
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

struct allocation_text hint_allocation(const struct diagnosis *diagnosis)
{
    if (diagnosis->alloc == NULL || !object_is_block(diagnosis))
        return (struct allocation_text){0};
    struct allocation_text allocation = diagnosis->alloc->allocation;
    if (allocation.element.class == ELEMENT_UNKNOWN && allocation.size != NULL)
        allocation.element = diagnosis->element;
    return allocation;
}

bool hint_sizeof_number(FILE *out, const struct diagnosis *diagnosis)
{
    struct allocation_text allocation = hint_allocation(diagnosis);
    if (!allocation.measures_number || diagnosis->finding->block.size > sizeof(size_t) + 1)
        return false;
    return sentence_add(out,
                        _("%s is the room that one number takes, whatever its value. Ask for the "
                          "number of bytes itself, with no sizeof around it."),
                        name_shown(allocation.measure));
}

bool hint_sizeof_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    struct allocation_text allocation = hint_allocation(diagnosis);
    bool too_small = allocation.element.size > sizeof(void *);
    /* As in `malloc(sizeof(text) + 1)`, where the length of the text was meant. */
    bool meant_contents = allocation.element.size != 0 &&
                          allocation.element.size < sizeof(void *) && !allocation.multiplies &&
                          diagnosis->finding->block.size <= sizeof(void *) + 1;
    if (allocation.sizeofs != 1 || !allocation.measures_pointer || !(too_small || meant_contents))
        return false;
    const char *measure = name_shown(allocation.measure);
    const char *size = words_bytes(sizeof(void *));
    const char *type = name_shown(allocation.element.name);
    if (too_small)
        return sentence_add(out,
                            _("%s is %s, the size of a pointer; %s needs %zu. Use sizeof(%s)."),
                            measure, size, type, (size_t)allocation.element.size, type);
    if (allocation.element.class == ELEMENT_CHARACTER)
        return sentence_add(out,
                            _("%s is %s, the size of a pointer, however long the string is. "
                              "Allocate its strlen + 1."),
                            measure, size);
    return sentence_add(out,
                        _("%s is %s, the size of a pointer, not of the array. Allocate the number "
                          "of elements times sizeof(%s)."),
                        measure, size, type);
}

bool hint_wrong_sizeof(FILE *out, const struct diagnosis *diagnosis)
{
    struct allocation_text allocation = hint_allocation(diagnosis);
    size_t size = diagnosis->finding->block.size;
    /* A type that is only ever measured leaves no debug information. */
    if (allocation.measured_size == 0 && allocation.size == allocation.measure)
        allocation.measured_size = size;
    if (allocation.sizeofs != 1 || allocation.measured_size == 0 ||
        allocation.measured_size >= allocation.element.size || size % allocation.measured_size != 0)
        return false;
    /* `count * 3 * sizeof(float)` is a fair way to allocate structs of three floats. */
    const char *size_text = or_empty(allocation.size);
    if (strchr(size_text, '*') != strrchr(size_text, '*') && size % allocation.element.size == 0 &&
        allocation.element.class == ELEMENT_STRUCT)
        return false;
    const char *type = name_shown(allocation.element.name);
    return sentence_add(out, _("%s is %s; %s needs %zu. Use sizeof(%s)."),
                        name_shown(allocation.measure), words_bytes(allocation.measured_size), type,
                        (size_t)allocation.element.size, type);
}

bool hint_missing_parentheses(FILE *out, const struct diagnosis *diagnosis)
{
    struct allocation_text allocation = hint_allocation(diagnosis);
    if (allocation.sizeofs != 1 || !allocation.multiplies || !allocation.adds_number_last ||
        allocation.element.size < 2 || allocation.measured_size != allocation.element.size ||
        strchr(or_empty(allocation.size), ',') != NULL)
        return false;
    return sentence_add(out,
                        _("* is worked out before +, so %s multiplies only a part of the count, "
                          "and the block gets %s. Put the sum in parentheses."),
                        name_shown(allocation.measure),
                        words_bytes(diagnosis->finding->block.size));
}

/* The block's size in bytes is what the statement's loop takes for its number of elements. */
static bool loop_counts_to_size(const struct diagnosis *diagnosis,
                                const struct allocation_text *allocation)
{
    int64_t bound = 0;
    if (diagnosis->subscript == NULL || diagnosis->subscript->loop.line == 0)
        return false;
    const struct loop *loop = &diagnosis->subscript->loop;
    return indexing_read(&loop->bound, &bound) ? diagnosis->finding->block.size - (size_t)bound <= 1
                                               : loop->bound.text == allocation->size;
}

bool hint_missing_sizeof(FILE *out, const struct diagnosis *diagnosis)
{
    struct allocation_text allocation = hint_allocation(diagnosis);
    size_t size = diagnosis->finding->block.size;
    size_t element = allocation.element.size;
    if (allocation.size == NULL || allocation.sizeofs != 0 || element < 2 || size == 0)
        return false;
    /* A size that comes from elsewhere, or from a macro, may have its sizeof there. */
    bool is_array = allocation.element.class != ELEMENT_STRUCT || diagnosis->subscript != NULL;
    bool impossible = size < element || (size % element != 0 && is_array);
    if (!impossible && !loop_counts_to_size(diagnosis, &allocation) && !allocation.is_plain_count)
        return false;
    const char *name = name_shown(allocation.element.name);
    if (size < element)
        sentence_add(out,
                     ngettext("the size of a block is in bytes, and each %s takes %zu, so %zu byte "
                              "cannot hold even one.",
                              "the size of a block is in bytes, and each %s takes %zu, so %zu "
                              "bytes cannot hold even one.",
                              size),
                     name, element, size);
    else
        sentence_add(out,
                     ngettext("the size of a block is in bytes, and each %s takes %zu, so %zu byte "
                              "holds only %zu.",
                              "the size of a block is in bytes, and each %s takes %zu, so %zu "
                              "bytes hold only %zu.",
                              size),
                     name, element, size, size / element);
    return sentence_add(out, _("Multiply the number of elements by sizeof(%s)."), name);
}

bool hint_empty_block(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->block.size > 0)
        return false;
    if (strstr(stack_callee(diagnosis->alloc), "realloc") != NULL)
        sentence_add(out, _("the size was 0 when realloc was called. A capacity that grows by "
                            "doubling has to start above 0."));
    else
        sentence_add(out,
                     _("the size was 0 when this block was allocated, and a block does not grow "
                       "when a variable does. Give the count its value first, or use realloc."));
    return true;
}
