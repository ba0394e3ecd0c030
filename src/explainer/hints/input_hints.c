/* Hints that a function was let read or write more than there is room for. */
#include "explainer/evidence/assignments.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

static size_t room_for_access(const struct diagnosis *diagnosis)
{
    size_t size = object_size(diagnosis);
    return size - min_size((size_t)finding_offset(diagnosis->finding), size);
}

bool hint_unlimited_input(FILE *out, const struct diagnosis *diagnosis)
{
    size_t room = room_for_access(diagnosis);
    if (!libc_has_role(diagnosis->call, LIBC_SCAN_FORMAT) || room < 2 ||
        !hint_line_has(diagnosis, "%s") || diagnosis->finding->access.type != ACCESS_WRITE ||
        diagnosis->element.class != ELEMENT_CHARACTER)
        return false;
    sentence_add(
        out,
        _("%%s stores a word of any length. Write %%%zus to stop at what fits with its '\\0'."),
        room - 1);
    return object_add_enlarging(out, diagnosis);
}

bool hint_wrong_conversion(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct declaration *variable = &diagnosis->declaration;
    struct element target = diagnosis->element;
    if (target.class == ELEMENT_UNKNOWN && variable->type.has_entry &&
        type_value(variable->type) != VALUE_NONE)
        target =
            (struct element){ELEMENT_SCALAR, variable->spelling, .size = object_size(diagnosis)};
    if (!libc_has_role(diagnosis->call, LIBC_SCAN_FORMAT) || finding->evidence != EVIDENCE_ACCESS ||
        finding->access.type != ACCESS_WRITE || finding->terminated ||
        target.class != ELEMENT_SCALAR || room_for_access(diagnosis) < target.size ||
        finding->access.size > sizeof(long double))
        return false;
    const char *type = name_shown(target.name);
    const char *right = strcmp(type, "float") == 0  ? "%f"
                        : strcmp(type, "int") == 0  ? "%d"
                        : strcmp(type, "char") == 0 ? "%c"
                                                    : NULL;
    sentence_add(out, _("the format makes %s store %s, and each %s has %zu."), diagnosis->call,
                 words_bytes(finding->access.size), type, (size_t)target.size);
    return right != NULL ? sentence_add(out, _("Use the conversion for that type, %s."), right)
                         : sentence_add(out, _("Use the conversion for that type."));
}

bool hint_size_too_large(FILE *out, const struct diagnosis *diagnosis)
{
    size_t room = room_for_access(diagnosis);
    if (diagnosis->finding->evidence != EVIDENCE_ACCESS || room == 0 ||
        !hint_call_is(diagnosis, "fgets fread fwrite read write recv send snprintf strncpy memcpy "
                                 "memmove memset memcmp"))
        return false;
    sentence_add(out,
                 ngettext("%s trusts the size that it is given, and here that is more than the %zu "
                          "byte that there is room for. Pass the true size.",
                          "%s trusts the size that it is given, and here that is more than the %zu "
                          "bytes that there is room for. Pass the true size.",
                          room),
                 diagnosis->call, room);
    return diagnosis->finding->access.type != ACCESS_WRITE || object_add_enlarging(out, diagnosis);
}

bool hint_unlimited_extraction(FILE *out, const struct diagnosis *diagnosis)
{
    const struct assignment *call = assignments_last_call(assignments_of(diagnosis));
    size_t room = object_size(diagnosis) - 1;
    if (strcmp(diagnosis->call, ">>") == 0)
        return sentence_add(out, _(">> stores a word of any length, and its '\\0', whatever the "
                                   "room. Read into a std::string, which grows."));
    return call != NULL && call->sort == ASSIGNS_INPUT && libc_find(call->callee) == NULL &&
           diagnosis->finding->evidence == EVIDENCE_STRING &&
           diagnosis->element.class == ELEMENT_CHARACTER &&
           sentence_add(
               out,
               ngettext(">> on line %u stores a word of any length, and %s has room for only %zu "
                        "character and a '\\0'. Make it a std::string, which grows.",
                        ">> on line %u stores a word of any length, and %s has room for only %zu "
                        "characters and a '\\0'. Make it a std::string, which grows.",
                        room),
               call->line, object_name(diagnosis), room);
}

bool hint_one_character(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = object_variable_name(diagnosis);
    if (strcmp(or_empty(diagnosis->declaration.spelling), "char") != 0)
        return false;
    if (diagnosis->finding->evidence != EVIDENCE_STRING)
        return diagnosis->finding->terminated && libc_has_role(diagnosis->call, LIBC_SCAN_FORMAT) &&
               sentence_add(out,
                            _("%s is one char, and %s stores a whole string with its '\\0'. Read "
                              "one character with \" %%c\", or a word into an array."),
                            name, diagnosis->call);
    sentence_add(out, _("%s is one char with no '\\0' after it, so &%s is not a string."), name,
                 name);
    if (libc_has_role(diagnosis->call, LIBC_PRINT_FORMAT))
        return sentence_add(out, _("Print it with %%c, and with no &."));
    return sentence_add(out, _("This is one: char text[] = {%s, '\\0'}."), name);
}
