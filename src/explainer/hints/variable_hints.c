/* Hints about the life, the size and the first value of a local variable. */
#include "explainer/evidence/inspection.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

#include <inttypes.h>

bool hint_returned_local(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = object_variable_name(diagnosis);
    if (type_is_pointer(diagnosis->declaration.type) && !diagnosis->declaration.is_cxx) {
        fprintf(out,
                "&%s is the address of the variable %s itself, which ended with its function. To "
                "hand on what it points to, write %s with no &.",
                name, name, name);
        return true;
    }
    if (diagnosis->declaration.returned_at != 0)
        fprintf(out, "line %" PRIu32 " returns the address of %s, but %s ends",
                diagnosis->declaration.returned_at, name, name);
    else
        fprintf(out, "a pointer %sto %s was kept, but %s ended",
                diagnosis->declaration.is_cxx ? "or a reference " : "", name, name);
    bool could_be_copied =
        diagnosis->declaration.returned_at != 0 && !type_is_array(diagnosis->declaration.type);
    fprintf(out,
            " with its function. %s the memory from %s, or declare it in the caller and pass it "
            "in.",
            could_be_copied ? "Return it by value, get" : "Get",
            diagnosis->declaration.is_cxx ? "new" : "malloc");
    return true;
}

bool hint_declare_further_out(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->declaration.name == NULL)
        return false;
    fprintf(out,
            "a pointer does not keep a variable alive. Declare %s outside those braces, where "
            "it lasts as long as the pointer is used.",
            name_shown(diagnosis->declaration.name));
    return true;
}

static bool is_unset_local(const struct diagnosis *diagnosis)
{
    return diagnosis->finding->variable.storage == STORAGE_LOCAL &&
           diagnosis->declaration.name != NULL && diagnosis->declaration.type.has_entry;
}

/* The member or the element that was used; or else the whole variable. */
static struct piece piece_used(const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    struct range whole = finding_whole(diagnosis->finding);
    if (whole.start == 0 || !range_holds(whole, access->address) ||
        diagnosis->finding->call != NULL)
        return (struct piece){"", diagnosis->declaration.type};
    return type_piece_at(diagnosis->declaration.type, access->address - whole.start, access->size);
}

bool hint_unset_local_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    if (!is_unset_local(diagnosis) || !type_is_pointer(piece_used(diagnosis).type))
        return false;
    fprintf(
        out,
        "%s has no value yet, so it points nowhere in particular. Declaring a pointer makes no "
        "room for what it points to. First point it at a variable, or at a block from malloc; "
        "or start it as NULL.",
        name_shown(string_format("%s%s", diagnosis->declaration.name, piece_used(diagnosis).path)));
    return true;
}

bool hint_unset_local(FILE *out, const struct diagnosis *diagnosis)
{
    struct type type = diagnosis->declaration.type;
    if (!is_unset_local(diagnosis) || diagnosis_used_half_set_local(diagnosis))
        return false;
    const char *name = name_shown(diagnosis->declaration.name);
    if (type_is_array(type) && diagnosis->element.class == ELEMENT_CHARACTER &&
        diagnosis->call[0] != '\0')
        fprintf(out,
                "a local array holds garbage, not '\\0', until you store something in it. Check "
                "that %s was filled, and that a string in it ends with a '\\0'.",
                name);
    else if (diagnosis->finding->variable.extent != EXTENT_FIXED)
        fprintf(out,
                "a local array holds garbage, not zeros. Set each element of %s before you use "
                "it, or clear them all with memset.",
                name);
    else if (type_is_struct(type) && diagnosis->declaration.is_cxx)
        fputs("a member holds garbage until something sets it. Set it in every constructor, or "
              "write {} after its name where the class declares it.",
              out);
    else if (type_is_array(type) || type_is_struct(type))
        fprintf(out,
                "a local %s holds garbage, not zeros. Set each part of %s before you use it, or "
                "clear it all with = {0} where it is declared.",
                type_is_array(type) ? "array" : "struct", name);
    else
        fprintf(
            out,
            "a local variable holds garbage, not 0, and no value had been stored in %s before this "
            "line. Give it its first value where it is declared.",
            name);
    return true;
}

bool hint_missing_return(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->variable.extent != EXTENT_RESULT)
        return false;
    fprintf(out,
            "every path through %s needs a return with a value. That goes for a call of itself "
            "too: its result is not passed on unless you write return before it.",
            object_variable_name(diagnosis));
    return true;
}

bool hint_empty_array(FILE *out, const struct diagnosis *diagnosis)
{
    if (!type_is_array(diagnosis->declaration.type) || diagnosis->finding->variable.size != 0)
        return false;
    fprintf(
        out,
        "the length was 0 or less when %s was declared, and an array never grows. Declare it once "
        "the length is known.",
        object_variable_name(diagnosis));
    return true;
}

static void add_large_local(FILE *out, const struct diagnosis *diagnosis, const char *amount)
{
    const struct declaration *local = &diagnosis->declaration;
    fputs(name_shown(local->name), out);
    if (local->stack != NULL)
        fprintf(out, ", declared at %s,", words_position(lead_of(local->stack)));
    fprintf(out,
            " %s, and the whole stack usually has only 8 MB. Get the memory for it from malloc "
            "or calloc.",
            amount);
}

bool hint_huge_local(FILE *out, const struct diagnosis *diagnosis)
{
    enum { MEGABYTE = 1000 * 1000 };
    size_t size = diagnosis->declaration.size;
    if (diagnosis->declaration.name == NULL || size < MEGABYTE)
        return false;
    add_large_local(out, diagnosis,
                    string_format("takes %zu MB", (size + MEGABYTE / 2) / MEGABYTE));
    return true;
}

/* Only for a stack that did not run out by recursion. */
bool hint_huge_variable_length(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->declaration.name == NULL || diagnosis->declaration.size != 0 ||
        diagnosis->fault->backtrace->left_out != 0)
        return false;
    add_large_local(out, diagnosis, "has a length that is worked out as the program runs");
    return true;
}

bool hint_matching_release(FILE *out, const struct diagnosis *diagnosis)
{
    static const char *const advice[] = {
        [FAMILY_MALLOC] = "a block from malloc, calloc, realloc or strdup is released with free.",
        [FAMILY_NEW] = "one object from new is released with delete, with no [].",
        [FAMILY_NEW_ARRAY] = "an array from new[] is released with delete[].",
    };
    fputs(advice[diagnosis->finding->block.family], out);
    return true;
}
