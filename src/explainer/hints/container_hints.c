/* Hints about C++: its containers, whose blocks the program never sees, and `new`. */
#include "explainer/evidence/containers.h"
#include "explainer/hints/hinters.h"

#include <inttypes.h>

static void add_size(FILE *out, struct overreach found)
{
    const char *name = name_shown(found.subscript->array.name);
    if (!found.has_size)
        fprintf(out, "the indexes of %s run from 0 to %s.size() - 1.", name, name);
    else if (found.size == 0)
        fprintf(out, "%s is empty.", name);
    else
        fprintf(out, "%s holds %zu element%s, so its last index is %zu.", name, COUNTED(found.size),
                found.size - 1);
}

bool hint_loop_to_size(FILE *out, const struct story *story)
{
    struct overreach found = containers_overreach(story);
    if (found.subscript == NULL)
        return false;
    const struct subscript *subscript = found.subscript;
    const struct loop *loop = &subscript->loop;
    const char *name = subscript->array.name;
    if (!loop->inclusive || subscript->index.count != 1 ||
        (loop->bound.text != string_format("%s.size()", name) &&
         loop->bound.text != string_format("%s.length()", name)))
        return false;
    add_size(out, found);
    fprintf(out, " The loop on line %" PRIu32 " runs while %s <= %s. Did you mean <?", loop->line,
            name_shown(subscript->index.text), name_shown(loop->bound.text));
    return true;
}

bool hint_past_size(FILE *out, const struct story *story)
{
    struct overreach found = containers_overreach(story);
    if (found.subscript != NULL)
        add_size(out, found);
    else if (story->finding->kind == KIND_HEAP_OVERFLOW &&
             containers_vector_method(story->alloc) != NULL)
        fputs("this block holds the elements of a vector, whose last index is size() - 1.", out);
    else
        return false;
    fputs(" Unlike at(), [] does not check its index.", out);
    if (found.can_grow)
        fputs(" To add elements, use push_back or resize: [] and reserve add none.", out);
    return true;
}

bool hint_vector_moved(FILE *out, const struct story *story)
{
    const char *method = containers_vector_method(story->release);
    if (containers_vector_method(story->alloc) == NULL ||
        !name_is_in(method, "push_back emplace_back insert emplace resize reserve"))
        return false;
    fprintf(out,
            "%s moved the vector's elements to a larger block, and this reference, pointer or "
            "iterator still leads to the old one. Keep an index instead.",
            name_shown(method));
    return true;
}

bool hint_missing_brackets(FILE *out, const struct story *story)
{
    const struct allocation *allocation = story->alloc != NULL ? &story->alloc->allocation : NULL;
    if (allocation == NULL || allocation->first_value == NULL ||
        allocation->element.class == ELEMENT_STRUCT ||
        allocation->element.size != story->finding->block.size)
        return false;
    const char *type = name_shown(allocation->element.name);
    const char *value = name_shown(allocation->first_value);
    fprintf(out,
            "new %s(%s) makes only one %s, and stores %s in it. For an array, use square brackets: "
            "new %s[%s].",
            type, value, type, value, type, value);
    return true;
}

bool hint_never_constructed(FILE *out, const struct story *story)
{
    const struct allocation *allocation = story->alloc != NULL ? &story->alloc->allocation : NULL;
    const char *member = allocation != NULL && allocation->size != NULL
                             ? type_member_of_cxx_library(allocation->element.type)
                             : NULL;
    if (member == NULL || story->finding->evidence != EVIDENCE_POISONED_POINTER)
        return false;
    fprintf(out,
            "this block came from C's allocator, which runs no constructor, so its member %s was "
            "never made. Get it from new, and release it with delete.",
            name_shown(member));
    return true;
}
