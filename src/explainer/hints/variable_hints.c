/* Hints about the life and the size of a local variable. */
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

bool hint_returned_local(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = object_variable_name(diagnosis);
    if (type_is_pointer(diagnosis->declaration.type) && !diagnosis->declaration.is_cxx)
        return sentence_add(out,
                            _("&%s is the address of the variable %s itself, which ended with its "
                              "function. To hand on what it points to, write %s with no &."),
                            name, name, name);
    const struct declaration *local = &diagnosis->declaration;
    if (local->returned_at != 0)
        sentence_add(out, _("line %u returns the address of %s, but %s ends with its function."),
                     local->returned_at, name, name);
    else
        sentence_add(
            out,
            local->is_cxx
                ? _("a pointer or a reference to %s was kept, but %s ended with its function.")
                : _("a pointer to %s was kept, but %s ended with its function."),
            name, name);
    return sentence_add(
        out,
        local->returned_at != 0 && !type_is_array(local->type)
            ? _("Return it by value, get the memory from %s, or declare it in the caller and pass "
                "it in.")
            : _("Get the memory from %s, or declare it in the caller and pass it in."),
        local->is_cxx ? "new" : "malloc");
}

bool hint_declare_further_out(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->declaration.name == NULL)
        return false;
    return sentence_add(out,
                        _("a pointer does not keep a variable alive. Declare %s outside those "
                          "braces, where it lasts as long as the pointer is used."),
                        name_shown(diagnosis->declaration.name));
}

bool hint_empty_array(FILE *out, const struct diagnosis *diagnosis)
{
    if (!type_is_array(diagnosis->declaration.type) || diagnosis->finding->variable.size != 0)
        return false;
    return sentence_add(out,
                        _("the length was 0 or less when %s was declared, and an array never "
                          "grows. Declare it once the length is known."),
                        object_variable_name(diagnosis));
}

bool hint_huge_local(FILE *out, const struct diagnosis *diagnosis)
{
    enum { MEGABYTE = 1000 * 1000 };
    const struct declaration *local = &diagnosis->declaration;
    return local->stack != NULL && local->size >= MEGABYTE &&
           sentence_add(out,
                        _("%s, declared at %s, takes %zu MB, and the whole stack usually has only "
                          "8 MB. Get the memory for it from malloc or calloc."),
                        name_shown(local->name), words_position(lead_of(local->stack)),
                        (local->size + MEGABYTE / 2) / MEGABYTE);
}

/* Only for a stack that did not run out by recursion. */
bool hint_huge_variable_length(FILE *out, const struct diagnosis *diagnosis)
{
    const struct declaration *local = &diagnosis->declaration;
    return local->stack != NULL && local->size == 0 && diagnosis->fault->backtrace->left_out == 0 &&
           sentence_add(
               out,
               _("%s, declared at %s, has a length that is worked out as the program runs, and the "
                 "whole stack usually has only 8 MB. Get the memory for it from malloc or calloc."),
               name_shown(local->name), words_position(lead_of(local->stack)));
}

bool hint_matching_release(FILE *out, const struct diagnosis *diagnosis)
{
    static const char *const advice[] = {
        [FAMILY_MALLOC] =
            N_("a block from malloc, calloc, realloc or strdup is released with free."),
        [FAMILY_NEW] = N_("one object from new is released with delete, with no []."),
        [FAMILY_NEW_ARRAY] = N_("an array from new[] is released with delete[]."),
    };
    return sentence_add(out, "%s", _(advice[diagnosis->finding->block.family]));
}
