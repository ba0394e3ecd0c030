/* Hints about where a bad pointer came from. */
#include "explainer/evidence/inspection.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/quotes.h"

#include <string.h>

bool hint_interior_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (!finding_has_offset(finding) || finding_offset(finding) <= 0 ||
        (size_t)finding_offset(finding) > finding->block.size)
        return false;
    size_t offset = (size_t)finding_offset(finding);
    sentence_add(out,
                 offset < finding->block.size ? _("this pointer is %s into the block.")
                                              : _("this pointer is %s past the block's start."),
                 words_bytes(offset));
    return sentence_add(out,
                        _("%s takes a whole block, by the address of its start: not a part of one, "
                          "and not a pointer that has been moved along."),
                        diagnosis->call);
}

bool hint_not_from_malloc(FILE *out, const struct diagnosis *diagnosis)
{
    uintptr_t address = diagnosis->finding->access.address;
    if (diagnosis->finding->block.address != 0 || diagnosis->finding->evidence != EVIDENCE_RELEASE)
        return false;
    const char *literal = diagnosis->datum_is_constant ? quote_string_at(address, SIZE_MAX) : NULL;
    if (range_holds(question.surroundings.lent_strings, address))
        sentence_add(out, _("this string is one of the program's arguments or environment "
                            "variables. argv and getenv only lend it."));
    else if (starts_with(diagnosis->datum.function, "_IO_2_1_std"))
        sentence_add(out, _("this is stdin, stdout or stderr. A FILE is closed with fclose, and "
                            "these three need no closing."));
    else if (diagnosis->datum.module != NULL && diagnosis->datum.owner == OWNER_SYSTEM &&
             diagnosis->fault != NULL && lead_of(diagnosis->fault)->owner == OWNER_USER)
        sentence_add(out, _("this memory belongs to a library, which only lends it, as localtime "
                            "and strerror do."));
    else if (diagnosis_stack_holds(diagnosis, address))
        sentence_add(out, _("this is the address of a local variable or array, on the stack, which "
                            "goes away by itself when its function returns."));
    else if (diagnosis->datum.function != NULL)
        sentence_add(
            out,
            _("this address is in the global variable %s, which lasts as long as the program."),
            name_shown(diagnosis->datum.function));
    else if (literal != NULL)
        sentence_add(out,
                     _("this is the string literal %s, which is part of the program. For a copy "
                       "that can be freed, use strdup."),
                     literal);
    else if (diagnosis->datum.module != NULL)
        sentence_add(out, _("this address is in the global data of the program or of a library."));
    else
        return false;
    return sentence_add(out, _("Give %s only what an allocation returned."), diagnosis->call);
}

/* Such a pointer holds what some earlier call left on the stack, which may lead anywhere. */
bool hint_never_assigned(FILE *out, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    const char *name = NULL;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct variable *variable = &diagnosis->statement.variables[i];
        uintptr_t pointer = 0;
        if (variable->type != VALUE_POINTER || variable->only_tested)
            continue;
        if (!variable->never_assigned && !access->address_unknown &&
            diagnosis->values[i].state == VALUE_KNOWN &&
            access->address - diagnosis->values[i].bits < POINTER_REACH)
            return false;
        if (variable->never_assigned && (access->address_unknown || !variable->in_memory ||
                                         (memory_read(&pointer, variable->start, sizeof pointer) &&
                                          access->address - pointer < POINTER_REACH)))
            name = variable->name;
    }
    return name != NULL && !finding_is_later(diagnosis->finding) &&
           sentence_add(
               out,
               _("%s is declared but never given a value, so it points nowhere in particular. "
                 "Point it at memory, from malloc for example, before using it."),
               name_shown(name));
}

static const struct variable *unset_pointer(const struct diagnosis *diagnosis)
{
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state == VALUE_UNSET && value->variable->type == VALUE_POINTER &&
            (!finding_is_unset_load(diagnosis->finding) ||
             value->address == diagnosis->finding->access.address))
            return value->variable;
    }
    return NULL;
}

bool hint_uninitialized_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct variable *stored = unset_pointer(diagnosis);
    bool followed = finding->evidence == EVIDENCE_POISONED_POINTER;
    if (finding->variable.storage != STORAGE_NONE ||
        (!followed && (stored == NULL || !finding_is_unset_load(finding))))
        return false;
    if (finding->block.address == 0 && (stored == NULL || stored->hop_count == 0))
        return sentence_add(
            out, _("a pointer that this line uses was declared, but never given a value. Point it "
                   "at memory, from malloc for example, before using it."));
    const char *member = diagnosis_allocation(diagnosis)->member;
    if (stored != NULL)
        sentence_add(out, _("%s was never given a value."), name_shown(stored->name));
    else if (member != NULL)
        sentence_add(out, _("that block's member %s was never given a value."), name_shown(member));
    else
        sentence_add(out, _("a pointer in that block was never given a value."));
    if (stored != NULL && hint_line_has(diagnosis, string_format("cpy(%s,", stored->name)))
        sentence_add(out, _("A pointer makes no room for what is copied to it. Give it a block of "
                            "its own first, from malloc or strdup."));
    else
        sentence_add(out, _("A new block holds garbage, not NULL: set every pointer in it right "
                            "after allocating it."));
    return true;
}

/* The failure was made on purpose, or a null pointer here has the name that it was stored in. */
bool hint_unchecked_allocation(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->failure == NULL)
        return false;
    const char *target = or_empty(diagnosis->failure->allocation.target);
    const char *last_word = target + strlen(target);
    while (last_word > target && name_has_letter(last_word[-1]))
        last_word--;
    bool linked = question.failure.injected;
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        linked |= value_points_to(&diagnosis->values[i], 0) &&
                  !diagnosis->values[i].variable->only_tested &&
                  name_is_in(last_word, or_empty(diagnosis->values[i].variable->name));
    if (!linked)
        return false;
    sentence_add(out,
                 question.failure.injected ? _("the allocation of %s at %s returned NULL, because "
                                               "heapguard was asked to make it fail.")
                                           : _("the allocation of %s at %s returned NULL."),
                 words_bytes(question.failure.size), words_position(lead_of(diagnosis->failure)));
    sentence_add(out, _("Check for NULL before using the result."));
    if (question.failure.size > PTRDIFF_MAX)
        sentence_add(out, _("A negative size turns into a huge one."));
    return true;
}

bool hint_unopened_file(FILE *out, const struct diagnosis *diagnosis)
{
    const struct variable *file = NULL;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (!value_points_to(value, 0) || value->variable->only_tested)
            continue;
        if (strcmp(or_empty(value->variable->element.name), "FILE") != 0)
            return false;
        file = value->variable;
    }
    if (file == NULL || diagnosis->call[0] == '\0')
        return false;
    return sentence_add(out,
                        _("%s is NULL, which is what fopen returns when it cannot open a file. "
                          "Check for NULL before using it; perror says what went wrong."),
                        name_shown(file->name));
}

bool hint_unchecked_result(FILE *out, const struct diagnosis *diagnosis)
{
    const char *call = diagnosis->statement.followed_call;
    if (call == NULL)
        return false;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->variable->type == VALUE_POINTER &&
            (value->state != VALUE_KNOWN || value->bits == 0))
            return false;
    }
    return sentence_add(
        out,
        _("no variable on this line is NULL, so %s may have returned NULL, as when it finds "
          "nothing. Store its result, and check for NULL before using it."),
        name_shown(call));
}

bool hint_number_as_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    if (access->address_unknown || access->address > INT32_MAX || diagnosis->datum.module != NULL ||
        diagnosis->finding->kind == KIND_NULL_DEREFERENCE)
        return false;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state == VALUE_KNOWN && value->bits == access->address &&
            !value->variable->in_subscript)
            return sentence_add(
                out,
                _("%s holds %zu, which looks like an ordinary number, and it is used as an "
                  "address. Is an & missing, or was a number cast to a pointer?"),
                name_shown(value->variable->name), (size_t)value->bits);
    }
    return false;
}

bool hint_read_only_literal(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->access.type != ACCESS_WRITE || !diagnosis->datum_is_constant ||
        diagnosis->datum.function != NULL ||
        quote_string_at(diagnosis->finding->access.address, SIZE_MAX) == NULL)
        return false;
    return sentence_add(
        out, _("this address is in a string literal, and those cannot be changed. Keep the text in "
               "an array, as in char text[] = \"...\", or copy it with strdup."));
}
