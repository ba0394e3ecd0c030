/* Hints about how C++ makes, copies and ends an object. */
#include "explainer/hints/hinters.h"

#include <string.h>

bool hint_missing_brackets(FILE *out, const struct diagnosis *diagnosis)
{
    const struct allocation_text *allocation = diagnosis_allocation(diagnosis);
    if (allocation->first_value == NULL || allocation->element.class == ELEMENT_STRUCT ||
        allocation->element.size != diagnosis->finding->block.size)
        return false;
    const char *type = name_shown(allocation->element.name);
    const char *value = name_shown(allocation->first_value);
    return sentence_add(out,
                        _("new %s(%s) makes only one %s, and stores %s in it. For an array, use "
                          "square brackets: new %s[%s]."),
                        type, value, type, value, type, value);
}

bool hint_never_constructed(FILE *out, const struct diagnosis *diagnosis)
{
    const struct allocation_text *allocation = diagnosis_allocation(diagnosis);
    const char *member =
        allocation->size != NULL ? type_member_of_cxx_library(allocation->element.type) : NULL;
    if (member == NULL || diagnosis->finding->evidence != EVIDENCE_POISONED_POINTER)
        return false;
    return sentence_add(out,
                        _("this block came from C's allocator, which runs no constructor, so its "
                          "member %s was never made. Get it from new, and release it with delete."),
                        name_shown(member));
}

bool hint_missing_virtual(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->release.cause != RELEASE_SHORT_DELETE)
        return false;
    return sentence_add(out, _("an object that is deleted through a pointer to its base class is "
                               "only partly destroyed, unless that class has a virtual destructor. "
                               "Give it one, as in virtual ~Base() = default;"));
}

/* "Stack", if the stack leads with a method of that class; or NULL. */
static const char *class_of(const struct stack *stack)
{
    const char *title = stack != NULL ? or_empty(lead_of(stack)->title) : "";
    const char *end = NULL;
    for (const char *at = title; (at = strstr(at, "::")) != NULL; at++)
        end = at;
    return end != NULL ? string_keep_bytes(title, (size_t)(end - title)) : NULL;
}

/* A class got the block and its destructor freed it, yet an object of it still has the pointer. */
bool hint_shallow_copy(FILE *out, const struct diagnosis *diagnosis)
{
    const char *class = class_of(diagnosis->release);
    if (class == NULL || or_empty(lead_of(diagnosis->release)->function)[0] != '~' ||
        class_of(diagnosis->alloc) != class || class_of(diagnosis->fault) != class)
        return false;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++)
        if (diagnosis->statement.variables[i].name == string_keep("this") &&
            diagnosis->values[i].state == VALUE_KNOWN)
            return false;
    return sentence_add(out,
                        _("the destructor of %s freed this block, and another %s seems to share "
                          "it. Unless a class has its own copy constructor and operator=, a copy "
                          "gets only the pointer. Passing or returning by value copies too. Write "
                          "those two, so that each copy has a block of its own."),
                        name_shown(class), name_shown(class));
}
