/* Hints about a variable that input was meant to fill. */
#include "explainer/evidence/signs.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

#include <inttypes.h>
#include <string.h>

static bool was_read_by(const struct story *story, const char *readers)
{
    return name_is_in(story->declaration.input.reader, readers);
}

static bool starts_unset(const struct story *story)
{
    const struct variable_facts *variable = &story->finding->variable;
    return variable->address != 0 &&
           values_were_never_set(variable->address, min_size(variable->size, sizeof(short)));
}

bool hint_unchecked_input(FILE *out, const struct story *story)
{
    const struct input *input = &story->declaration.input;
    if (input->reader == NULL || !starts_unset(story))
        return false;
    fprintf(out, "%s on line %" PRIu32 " stored nothing in %s. ", input->reader, input->line,
            object_variable_name(story));
    if (was_read_by(story, "fgets"))
        fputs("That happens at the end of the input. Check that it does not return NULL.", out);
    else
        fprintf(out, "That happens when the input has ended, or is not of the expected form. %s",
                was_read_by(story, "cin") ? "Test the read, as in if (cin >> ...)."
                                          : "Check what it returns: the number of values stored.");
    return true;
}

bool hint_narrow_conversion(FILE *out, const struct story *story)
{
    const struct declaration *variable = &story->declaration;
    if (!was_read_by(story, SCANNERS) || !story_used_half_set_local(story))
        return false;
    enum value_type type = type_value(variable->type);
    fprintf(out, "%s on line %" PRIu32 " filled only half of %s. Use the conversion for %s%s.",
            variable->input.reader, variable->input.line, object_variable_name(story),
            name_shown(variable->spelling),
            type == VALUE_REAL       ? ", %lf"
            : type == VALUE_UNSIGNED ? ", %lu"
                                     : ", %ld");
    return true;
}

bool hint_unlimited_extraction(FILE *out, const struct story *story)
{
    if (!was_read_by(story, "cin") || story->finding->evidence != EVIDENCE_STRING ||
        story->element.class != ELEMENT_CHARACTER)
        return false;
    fprintf(out,
            "cin on line %" PRIu32 " stores a word of any length, and %s has room for only %zu "
            "character%s and a '\\0'. Make it a std::string, which grows.",
            story->declaration.input.line, object_name(story), COUNTED(object_size(story) - 1));
    return true;
}

bool hint_one_character(FILE *out, const struct story *story)
{
    const char *name = object_variable_name(story);
    if (strcmp(or_empty(story->declaration.spelling), "char") != 0)
        return false;
    if (story->finding->evidence == EVIDENCE_STRING)
        fprintf(out,
                "%s is one char with no '\\0' after it, so &%s is not a string. This is one: "
                "char text[] = {%s, '\\0'}.",
                name, name, name);
    else if (story->finding->terminated && hint_call_is(story, SCANNERS))
        fprintf(out,
                "%s is one char, and %s stores a whole string with its '\\0'. Read one character "
                "with \" %%c\", or a word into an array.",
                name, story->call);
    else
        return false;
    return true;
}
