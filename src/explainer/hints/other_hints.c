/* Hints about unset bytes, overlaps, open files and recursion. */
#include "explainer/evidence/handles.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/library.h"
#include "explainer/wording/objects.h"

bool hint_unset_string(FILE *out, const struct story *story)
{
    if (!hint_call_is(story, "strcat strncat") || finding_offset(story->finding) != 0 ||
        !value_points_to(&story->values[0], finding_whole(story->finding).start))
        return false;
    fprintf(out,
            "%s adds to a string that is already there, and a new %s holds none. Set "
            "its first byte to '\\0' first, or start with strcpy.",
            story->call, object_is_block(story) ? "block" : "array");
    return true;
}

bool hint_use_calloc(FILE *out, const struct story *story)
{
    const struct statement *statement = &story->statement;
    if (!finding_is_unset_load(story->finding) || statement->accumulator == NULL ||
        !object_is_block(story))
        return false;
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        if (value_points_to(&story->values[i], story->finding->block.address) &&
            story->values[i].variable->name == statement->accumulator) {
            fputs("this line builds on a value that was never given a start. A new block "
                  "holds garbage, not zeros: set the value first, or allocate with calloc.",
                  out);
            return true;
        }
    return false;
}

/* Without rebuilt code, only debug information knows where an array ends. */
bool hint_ran_into_source(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    for (size_t i = 0; i < story->statement.variable_count; i++) {
        const struct value *array = &story->values[i];
        size_t size = array->variable->size;
        if (array->state != VALUE_KNOWN || array->variable->type != VALUE_ARRAY ||
            finding->access.address - array->address >= size ||
            finding->source < array->address + size)
            continue;
        fprintf(out,
                "%s has room for only %zu byte%s, so the copy ran past its end, into the data "
                "that was being copied. Make it larger.",
                name_shown(array->variable->name), COUNTED(size));
        return true;
    }
    if (!hint_call_is(story, "strcat strncat") || finding->block.address != 0 ||
        question.surroundings.is_rebuilt || finding->source < finding->access.address)
        return false;
    fputs("if the two strings are in different arrays, the first array is too small for both, and "
          "the text ran past its end. Build with \"heapguard cc\" to see which it is.",
          out);
    return true;
}

bool hint_use_memmove(FILE *out, const struct story *story)
{
    if (hint_call_is(story, "memcpy mempcpy"))
        fputs("use memmove, which takes the same arguments and allows the two to overlap.", out);
    else if (hint_call_is(story, "strcpy stpcpy strncpy"))
        fputs("to move a string within its own block, use memmove(to, from, strlen(from) + 1).",
              out);
    else if (hint_call_is(story, "sprintf snprintf"))
        fprintf(out, "%s may not read the string that it is writing. Print into a second array.",
                story->call);
    else
        return false;
    return true;
}

bool hint_unclosed_file(FILE *out, const struct story *story)
{
    const struct handle *handle = handle_opened(story);
    if (handle == NULL)
        return false;
    if (story->finding->kind == KIND_LEAK)
        fprintf(out, "this line opens a %s. Call %s when you have finished with it.", handle->noun,
                handle->releaser);
    else
        fprintf(out, "use %s here, not %s. It closes the %s and frees its memory too.",
                handle->releaser, story->call, handle->noun);
    return true;
}

bool hint_deep_recursion(FILE *out, const struct story *story)
{
    if (story->fault == NULL || story->fault->backtrace->left_out == 0 ||
        !trail_repeats(story->fault, story->fault->lead) || lead_of(story->fault)->function == NULL)
        return false;
    fprintf(out,
            "%s is called again and again before it can return. Check that each call "
            "gets closer to a case that returns without another call. If all these calls are "
            "needed, use a loop.",
            name_shown(lead_of(story->fault)->function));
    return true;
}
