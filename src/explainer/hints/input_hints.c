/* Hints about a variable that input was meant to fill. */
#include "explainer/evidence/inspection.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

#include <inttypes.h>
#include <string.h>

static bool was_read_by(const struct diagnosis *diagnosis, const char *readers)
{
    return name_is_in(diagnosis->declaration.input.reader, readers);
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
    if (!was_read_by(diagnosis, SCANNERS) || !diagnosis_used_half_set_local(diagnosis))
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

bool hint_unlimited_extraction(FILE *out, const struct diagnosis *diagnosis)
{
    if (!was_read_by(diagnosis, "cin") || diagnosis->finding->evidence != EVIDENCE_STRING ||
        diagnosis->element.class != ELEMENT_CHARACTER)
        return false;
    fprintf(out,
            "cin on line %" PRIu32 " stores a word of any length, and %s has room for only %zu "
            "character%s and a '\\0'. Make it a std::string, which grows.",
            diagnosis->declaration.input.line, object_name(diagnosis),
            COUNTED(object_size(diagnosis) - 1));
    return true;
}

bool hint_one_character(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = object_variable_name(diagnosis);
    if (strcmp(or_empty(diagnosis->declaration.spelling), "char") != 0)
        return false;
    if (diagnosis->finding->evidence == EVIDENCE_STRING)
        fprintf(out,
                "%s is one char with no '\\0' after it, so &%s is not a string. This is one: "
                "char text[] = {%s, '\\0'}.",
                name, name, name);
    else if (diagnosis->finding->terminated && hint_call_is(diagnosis, SCANNERS))
        fprintf(out,
                "%s is one char, and %s stores a whole string with its '\\0'. Read one character "
                "with \" %%c\", or a word into an array.",
                name, diagnosis->call);
    else
        return false;
    return true;
}
