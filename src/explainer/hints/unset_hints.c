/* Hints about values that were never set. */
#include "explainer/evidence/calls.h"
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/inspection.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/wording/objects.h"

#include <inttypes.h>

static bool was_read_by(const struct diagnosis *diagnosis, const char *readers)
{
    return name_is_in(diagnosis->declaration.input.reader, readers);
}

bool hint_unset_string(FILE *out, const struct diagnosis *diagnosis)
{
    if (!libc_has_trait(diagnosis->call, LIBC_APPENDS) || finding_offset(diagnosis->finding) != 0 ||
        !value_points_to(&diagnosis->values[0], finding_whole(diagnosis->finding).start))
        return false;
    fprintf(out,
            "%s adds to a string that is already there, and a new %s holds none. Set "
            "its first byte to '\\0' first, or start with strcpy.",
            diagnosis->call, object_is_block(diagnosis) ? "block" : "array");
    return true;
}

/* Whether the block has some text, and then bytes that were never written. */
static bool text_runs_into_fill(const struct block_facts *block)
{
    enum { LONGEST = 4096 };
    size_t length = strlen(or_empty(memory_string(block->address, min_size(block->size, LONGEST))));
    size_t set = values_set_length(block->address, length);
    return set > 0 && set < length;
}

bool hint_unfinished_string(FILE *out, const struct diagnosis *diagnosis)
{
    if (!object_is_block(diagnosis) || diagnosis->element.class != ELEMENT_CHARACTER ||
        !finding_has_offset(diagnosis->finding) ||
        !(libc_has_role(diagnosis->call, LIBC_STRING) ||
          libc_has_role(diagnosis->call, LIBC_PRINT_FORMAT)) ||
        !text_runs_into_fill(&diagnosis->finding->block))
        return false;
    fputs("this string has characters, but no '\\0' was stored after the last one. A new block "
          "holds garbage, not zeros, and strncpy and memcpy may add no '\\0'. Store it yourself.",
          out);
    return true;
}

/* As in `cells[i][j] += x`, where no variable holds the row. */
static bool accumulates_in_row(const struct diagnosis *diagnosis, const struct subscript *subscript)
{
    struct value rows = value_read(&subscript->array);
    int64_t index = 0;
    uintptr_t row = 0;
    return diagnosis->statement.accumulator ==
               string_format("%s[%s]", subscript->array.name, subscript->index.text) &&
           rows.state == VALUE_KNOWN && indexing_read(&subscript->index, &index) &&
           memory_read(&row, rows.bits + (uint64_t)index * sizeof row, sizeof row) &&
           row == diagnosis->finding->block.address;
}

bool hint_use_calloc(FILE *out, const struct diagnosis *diagnosis)
{
    const struct statement *statement = &diagnosis->statement;
    if (!finding_is_unset_load(diagnosis->finding) || statement->accumulator == NULL ||
        !object_is_block(diagnosis))
        return false;
    bool accumulates = false;
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        accumulates |= value_points_to(&diagnosis->values[i], diagnosis->finding->block.address) &&
                       diagnosis->values[i].variable->name == statement->accumulator;
    for (size_t i = 0; i < statement->subscript_count; i++)
        accumulates |= accumulates_in_row(diagnosis, &statement->subscripts[i]);
    if (accumulates)
        fputs("this line builds on a value that was never given a start. A new block "
              "holds garbage, not zeros: set the value first, or allocate with calloc.",
              out);
    return accumulates;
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

static bool starts_unset(const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    return variable->address != 0 &&
           values_were_never_set(variable->address, min_size(variable->size, sizeof(short)));
}

bool hint_unchecked_input(FILE *out, const struct diagnosis *diagnosis)
{
    const struct input *input = &diagnosis->declaration.input;
    if (input->reader == NULL || !starts_unset(diagnosis))
        return false;
    fprintf(out, "%s on line %" PRIu32 " stored nothing in %s. ", input->reader, input->line,
            object_variable_name(diagnosis));
    if (was_read_by(diagnosis, "fgets"))
        fputs("That happens at the end of the input. Check that it does not return NULL.", out);
    else
        fprintf(out, "That happens when the input has ended, or is not of the expected form. %s",
                was_read_by(diagnosis, "cin")
                    ? "Test the read, as in if (cin >> ...)."
                    : "Check what it returns: the number of values stored.");
    return true;
}

bool hint_narrow_conversion(FILE *out, const struct diagnosis *diagnosis)
{
    const struct declaration *variable = &diagnosis->declaration;
    if (!libc_has_role(variable->input.reader, LIBC_SCAN_FORMAT) ||
        !diagnosis_used_half_set_local(diagnosis))
        return false;
    enum value_type type = type_value(variable->type);
    fprintf(out, "%s on line %" PRIu32 " filled only half of %s. Use the conversion for %s%s.",
            variable->input.reader, variable->input.line, object_variable_name(diagnosis),
            name_shown(variable->spelling),
            type == VALUE_REAL       ? ", %lf"
            : type == VALUE_UNSIGNED ? ", %lu"
                                     : ", %ld");
    return true;
}
