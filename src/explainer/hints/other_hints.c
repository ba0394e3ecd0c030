/* Hints about unset bytes, overlaps, open files and recursion. */
#include "explainer/evidence/calls.h"
#include "explainer/evidence/handles.h"
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/objects.h"

bool hint_unset_string(FILE *out, const struct diagnosis *diagnosis)
{
    if (!hint_call_is(diagnosis, "strcat strncat") || finding_offset(diagnosis->finding) != 0 ||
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
        !hint_call_is(diagnosis, "printf fprintf sprintf snprintf fputs " TAKE_STRINGS) ||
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

/* Without rebuilt code, only debug information knows where an array ends. */
bool hint_ran_into_source(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct value *array = &diagnosis->values[i];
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
    if (!hint_call_is(diagnosis, "strcat strncat") || finding->block.address != 0 ||
        question.surroundings.is_rebuilt || finding->source < finding->access.address)
        return false;
    fputs("if the two strings are in different arrays, the first array is too small for both, and "
          "the text ran past its end. Build with \"heapguard cc\" to see which it is.",
          out);
    return true;
}

bool hint_use_memmove(FILE *out, const struct diagnosis *diagnosis)
{
    if (hint_call_is(diagnosis, "memcpy mempcpy"))
        fputs("use memmove, which takes the same arguments and allows the two to overlap.", out);
    else if (hint_call_is(diagnosis, "strcpy stpcpy strncpy"))
        fputs("to move a string within its own block, use memmove(to, from, strlen(from) + 1).",
              out);
    else if (hint_call_is(diagnosis, "sprintf snprintf"))
        fprintf(out, "%s may not read the string that it is writing. Print into a second array.",
                diagnosis->call);
    else
        return false;
    return true;
}

bool hint_unclosed_file(FILE *out, const struct diagnosis *diagnosis)
{
    const struct handle *handle = handle_opened(diagnosis);
    if (handle == NULL)
        return false;
    if (diagnosis->finding->kind == KIND_LEAK)
        fprintf(out, "this line opens a %s. Call %s when you have finished with it.", handle->noun,
                handle->releaser);
    else
        fprintf(out, "use %s here, not %s. It closes the %s and frees its memory too.",
                handle->releaser, diagnosis->call, handle->noun);
    return true;
}

bool hint_deep_recursion(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->fault == NULL || diagnosis->fault->backtrace->left_out == 0 ||
        !stack_repeats(diagnosis->fault, diagnosis->fault->lead) ||
        lead_of(diagnosis->fault)->function == NULL)
        return false;
    fprintf(out,
            "%s is called again and again before it can return. Check that each call "
            "gets closer to a case that returns without another call. If all these calls are "
            "needed, use a loop.",
            name_shown(lead_of(diagnosis->fault)->function));
    return true;
}
