/* Hints about C++'s containers, whose blocks the program never sees. */
#include "explainer/evidence/containers.h"
#include "explainer/hints/hinters.h"

#include <string.h>

static void add_size(FILE *out, struct overreach found)
{
    const char *name = name_shown(found.subscript->array.name);
    if (!found.has_size)
        sentence_add(out, _("the indexes of %s run from 0 to %s.size() - 1."), name, name);
    else if (found.size == 0)
        sentence_add(out, _("%s is empty."), name);
    else
        sentence_add(out,
                     ngettext("%s holds %zu element, so its last index is %zu.",
                              "%s holds %zu elements, so its last index is %zu.", found.size),
                     name, found.size, found.size - 1);
}

bool hint_loop_to_size(FILE *out, const struct diagnosis *diagnosis)
{
    struct overreach found = containers_overreach(diagnosis);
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
    return sentence_add(out, _("The loop on line %u runs while %s <= %s. Did you mean <?"),
                        loop->line, name_shown(subscript->index.text),
                        name_shown(loop->bound.text));
}

bool hint_past_size(FILE *out, const struct diagnosis *diagnosis)
{
    struct overreach found = containers_overreach(diagnosis);
    if (found.subscript != NULL)
        add_size(out, found);
    else if (diagnosis->finding->kind == KIND_HEAP_OVERFLOW &&
             containers_vector_method(diagnosis->alloc) != NULL)
        sentence_add(
            out, _("this block holds the elements of a vector, whose last index is size() - 1."));
    else
        return false;
    sentence_add(out, _("Unlike at(), [] does not check its index."));
    if (found.can_grow)
        sentence_add(out, _("To add elements, use push_back or resize: [] and reserve add none."));
    return true;
}

bool hint_vector_moved(FILE *out, const struct diagnosis *diagnosis)
{
    const char *method = containers_vector_method(diagnosis->release);
    if (containers_vector_method(diagnosis->alloc) == NULL ||
        !name_is_in(method, "push_back emplace_back insert emplace resize reserve"))
        return false;
    return sentence_add(out,
                        _("%s moved the vector's elements to a larger block, and this reference, "
                          "pointer or iterator still leads to the old one. Keep an index instead."),
                        name_shown(method));
}

bool hint_element_erased(FILE *out, const struct diagnosis *diagnosis)
{
    if (containers_method(diagnosis->release) != string_keep("erase"))
        return false;
    return sentence_add(out, _("erase removed this element, and an iterator, a reference or a "
                               "pointer to it may not be used again. In a loop, write it = "
                               "container.erase(it), and use ++it only if nothing was erased."));
}

bool hint_owner_ended(FILE *out, const struct diagnosis *diagnosis)
{
    const char *method = or_empty(containers_method(diagnosis->release));
    const char *owner = strcmp(method, "~basic_string") == 0 ? "string" : method + 1;
    if (method[0] != '~' ||
        !name_is_in(owner, "string vector list deque map set unique_ptr shared_ptr"))
        return false;
    sentence_add(out, _("this block belonged to a %s, which ended at %s and freed it."), owner,
                 words_position(lead_of(diagnosis->release)));
    return sentence_add(
        out,
        owner != method + 1
            ? _("A reference or a pointer, as from c_str(), does not keep it alive. Keep or return "
                "the %s itself.")
            : _("A reference or a pointer does not keep it alive. Keep or return the %s itself."),
        owner);
}
