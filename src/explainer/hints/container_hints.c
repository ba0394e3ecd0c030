/* Hints about C++'s containers, whose blocks the program never sees. */
#include "explainer/evidence/containers.h"
#include "explainer/hints/hinters.h"

#include <inttypes.h>
#include <string.h>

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
    fprintf(out, " The loop on line %" PRIu32 " runs while %s <= %s. Did you mean <?", loop->line,
            name_shown(subscript->index.text), name_shown(loop->bound.text));
    return true;
}

bool hint_past_size(FILE *out, const struct diagnosis *diagnosis)
{
    struct overreach found = containers_overreach(diagnosis);
    if (found.subscript != NULL)
        add_size(out, found);
    else if (diagnosis->finding->kind == KIND_HEAP_OVERFLOW &&
             containers_vector_method(diagnosis->alloc) != NULL)
        fputs("this block holds the elements of a vector, whose last index is size() - 1.", out);
    else
        return false;
    fputs(" Unlike at(), [] does not check its index.", out);
    if (found.can_grow)
        fputs(" To add elements, use push_back or resize: [] and reserve add none.", out);
    return true;
}

bool hint_vector_moved(FILE *out, const struct diagnosis *diagnosis)
{
    const char *method = containers_vector_method(diagnosis->release);
    if (containers_vector_method(diagnosis->alloc) == NULL ||
        !name_is_in(method, "push_back emplace_back insert emplace resize reserve"))
        return false;
    fprintf(out,
            "%s moved the vector's elements to a larger block, and this reference, pointer or "
            "iterator still leads to the old one. Keep an index instead.",
            name_shown(method));
    return true;
}

bool hint_element_erased(FILE *out, const struct diagnosis *diagnosis)
{
    if (containers_method(diagnosis->release) != string_keep("erase"))
        return false;
    fputs("erase removed this element, and an iterator, a reference or a pointer to it may not be "
          "used again. In a loop, write it = container.erase(it), and use ++it only if nothing was "
          "erased.",
          out);
    return true;
}

bool hint_owner_ended(FILE *out, const struct diagnosis *diagnosis)
{
    const char *method = or_empty(containers_method(diagnosis->release));
    const char *owner = strcmp(method, "~basic_string") == 0 ? "string" : method + 1;
    if (method[0] != '~' ||
        !name_is_in(owner, "string vector list deque map set unique_ptr shared_ptr"))
        return false;
    fprintf(out,
            "this block belonged to a %s, which ended at %s and freed it. A reference or a "
            "pointer%s does not keep it alive. Keep or return the %s itself.",
            owner, words_position(lead_of(diagnosis->release)),
            owner != method + 1 ? ", as from c_str()," : "", owner);
    return true;
}
