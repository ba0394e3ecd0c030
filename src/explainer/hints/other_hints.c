/* Hints about overlaps, open files and recursion. */
#include "explainer/evidence/handles.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/runtime.h"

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
        return sentence_add(out,
                            _("%s has room for only %s, so the copy ran past its end, into the "
                              "data that was being copied. Make it larger."),
                            name_shown(array->variable->name), words_bytes(size));
    }
    if (!libc_has_trait(diagnosis->call, LIBC_APPENDS) || finding->block.address != 0 ||
        question.surroundings.is_rebuilt || finding->source < finding->access.address)
        return false;
    return sentence_add(
        out, _("if the two strings are in different arrays, the first array is too small for both, "
               "and the text ran past its end. Build with \"heapguard cc\" to see which it is."));
}

bool hint_use_memmove(FILE *out, const struct diagnosis *diagnosis)
{
    const char *call = diagnosis->call;
    if (libc_has_role(call, LIBC_PRINT_FORMAT))
        return sentence_add(
            out, _("%s may not read the string that it is writing. Print into a second array."),
            call);
    if (!libc_has_trait(call, LIBC_COPIES))
        return false;
    return sentence_add(
        out,
        libc_has_role(call, LIBC_STRING)
            ? _("to move a string within its own block, use memmove(to, from, strlen(from) + 1).")
            : _("use memmove, which takes the same arguments and allows the two to overlap."));
}

bool hint_unclosed_file(FILE *out, const struct diagnosis *diagnosis)
{
    const struct handle *handle = handle_opened(diagnosis);
    if (handle == NULL)
        return false;
    if (diagnosis->finding->kind == KIND_LEAK)
        return sentence_add(
            out,
            handle_is_directory(handle)
                ? _("this line opens a directory. Call %s when you have finished with it.")
                : _("this line opens a file. Call %s when you have finished with it."),
            handle->releaser);
    return sentence_add(
        out,
        handle_is_directory(handle)
            ? _("use %s here, not %s. It closes the directory and frees its memory too.")
            : _("use %s here, not %s. It closes the file and frees its memory too."),
        handle->releaser, diagnosis->call);
}

bool hint_deep_recursion(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->fault == NULL || diagnosis->fault->backtrace->left_out == 0 ||
        !stack_repeats(diagnosis->fault, diagnosis->fault->lead) ||
        lead_of(diagnosis->fault)->function == NULL)
        return false;
    return sentence_add(
        out,
        _("%s is called again and again before it can return. Check that each call gets closer to "
          "a case that returns without another call. If all these calls are needed, use a loop."),
        name_shown(lead_of(diagnosis->fault)->function));
}
