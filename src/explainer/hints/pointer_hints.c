/* Hints about where a bad pointer came from. */
#include "explainer/evidence/inspection.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/quotes.h"

#include <inttypes.h>
#include <string.h>

bool hint_interior_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (!finding_has_offset(finding) || finding_offset(finding) <= 0 ||
        (size_t)finding_offset(finding) > finding->block.size)
        return false;
    fprintf(out,
            "this pointer is %zu byte%s %s. %s takes a whole block, by the address "
            "of its start: not a part of one, and not a pointer that has been moved along.",
            COUNTED(finding_offset(finding)),
            (size_t)finding_offset(finding) < finding->block.size ? "into the block"
                                                                  : "past the block's start",
            diagnosis->call);
    return true;
}

bool hint_not_from_malloc(FILE *out, const struct diagnosis *diagnosis)
{
    uintptr_t address = diagnosis->finding->access.address;
    if (diagnosis->finding->block.address != 0 || diagnosis->finding->evidence != EVIDENCE_RELEASE)
        return false;
    const char *literal = diagnosis->datum_is_constant ? quote_string_at(address, SIZE_MAX) : NULL;
    if (range_holds(question.surroundings.lent_strings, address))
        fputs("this string is one of the program's arguments or environment variables. "
              "argv and getenv only lend it.",
              out);
    else if (strncmp(or_empty(diagnosis->datum.function), "_IO_2_1_std", strlen("_IO_2_1_std")) ==
             0)
        fputs("this is stdin, stdout or stderr. A FILE is closed with fclose, and these "
              "three need no closing.",
              out);
    else if (diagnosis->datum.module != NULL && diagnosis->datum.owner == OWNER_SYSTEM &&
             diagnosis->fault != NULL && lead_of(diagnosis->fault)->owner == OWNER_USER)
        fputs(
            "this memory belongs to a library, which only lends it, as localtime and strerror do.",
            out);
    else if (diagnosis_stack_holds(diagnosis, address))
        fputs("this is the address of a local variable or array, on the stack, which goes "
              "away by itself when its function returns.",
              out);
    else if (diagnosis->datum.function != NULL)
        fprintf(out,
                "this address is in the global variable %s, which lasts as long as the "
                "program.",
                name_shown(diagnosis->datum.function));
    else if (literal != NULL)
        fprintf(out,
                "this is the string literal %s, which is part of the program. For a copy "
                "that can be freed, use strdup.",
                literal);
    else if (diagnosis->datum.module != NULL)
        fputs("this address is in the global data of the program or of a library.", out);
    else
        return false;
    fprintf(out, " Give %s only what an allocation returned.", diagnosis->call);
    return true;
}

static const struct variable *unset_pointer(const struct diagnosis *diagnosis, bool local)
{
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state == VALUE_UNSET && value->variable->type == VALUE_POINTER &&
            value->variable->never_assigned == local &&
            (!finding_is_unset_load(diagnosis->finding) ||
             value->address == diagnosis->finding->access.address))
            return value->variable;
    }
    return NULL;
}

/* Whether a pointer on the line that does have a value accounts for the finding. */
static bool has_other_suspect(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    uintptr_t address = finding->kind == KIND_NULL_DEREFERENCE ? 0 : finding->access.address;
    for (size_t i = 0; i < LINE_VARIABLES && !finding->access.address_unknown; i++)
        if (value_points_to(&diagnosis->values[i], address) &&
            !diagnosis->values[i].variable->only_tested)
            return true;
    return false;
}

bool hint_uninitialized_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const struct variable *local = unset_pointer(diagnosis, true);
    const struct variable *stored = unset_pointer(diagnosis, false);
    bool followed = finding->evidence == EVIDENCE_POISONED_POINTER;
    if (local != NULL && !followed && finding->kind != KIND_UNINITIALIZED_READ &&
        !has_other_suspect(diagnosis)) {
        fprintf(out,
                "%s is declared but never given a value, so it points nowhere in "
                "particular. Point it at memory, from malloc for example, before using it.",
                name_shown(local->name));
        return true;
    }
    if (finding->variable.storage != STORAGE_NONE ||
        (!followed && (stored == NULL || !finding_is_unset_load(finding))))
        return false;
    if (finding->block.address == 0 && (stored == NULL || stored->hop_count == 0)) {
        fputs("a pointer that this line uses was declared, but never given a value. Point it at "
              "memory, from malloc for example, before using it.",
              out);
        return true;
    }
    const char *member = diagnosis->alloc != NULL ? diagnosis->alloc->allocation.member : NULL;
    if (stored != NULL)
        fputs(name_shown(stored->name), out);
    else if (member != NULL)
        fprintf(out, "that block's member %s", name_shown(member));
    else
        fputs("a pointer in that block", out);
    fputs(" was never given a value. ", out);
    if (stored != NULL && hint_line_has(diagnosis, string_format("cpy(%s,", stored->name)))
        fputs("A pointer makes no room for what is copied to it. Give it a block of its own first, "
              "from malloc or strdup.",
              out);
    else
        fputs("A new block holds garbage, not NULL: set every pointer in it right after allocating "
              "it.",
              out);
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
    fprintf(out, "the allocation of %s at %s", words_bytes(question.failure.size),
            words_position(lead_of(diagnosis->failure)));
    fprintf(out, " returned NULL%s. Check for NULL before using the result.",
            question.failure.injected ? ", because heapguard was asked to make it fail" : "");
    if (question.failure.size > PTRDIFF_MAX)
        fputs(" A negative size turns into a huge one.", out);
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
    fprintf(out,
            "%s is NULL, which is what fopen returns when it cannot open a file. Check for "
            "NULL before using it; perror says what went wrong.",
            name_shown(file->name));
    return true;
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
    fprintf(out,
            "no variable on this line is NULL, so %s may have returned NULL, as when it finds "
            "nothing. Store its result, and check for NULL before using it.",
            name_shown(call));
    return true;
}

bool hint_number_as_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    /* Many numbers are 0, so for NULL it takes the call that people forget the & in. */
    bool is_null = diagnosis->finding->kind == KIND_NULL_DEREFERENCE;
    if (is_null &&
        (access->type != ACCESS_WRITE || !hint_call_is(diagnosis, "scanf fscanf sscanf")))
        return false;
    for (size_t i = 0; i < LINE_VARIABLES && !access->address_unknown; i++) {
        const struct value *value = &diagnosis->values[i];
        if (access->address <= INT32_MAX && diagnosis->datum.module == NULL &&
            value->state == VALUE_KNOWN && value->bits == access->address &&
            !value->variable->in_subscript &&
            !(is_null && value->variable->type == VALUE_POINTER)) {
            fprintf(out,
                    "%s holds %" PRIu64 ", which looks like an ordinary number, and it "
                    "is used as an address. Is an & missing, or was a number cast to a pointer?",
                    name_shown(value->variable->name), value->bits);
            return true;
        }
    }
    /* As in `scanf("%d", numbers[i])`, where no variable holds the number. */
    if (is_null || access->address_unknown || access->address > INT32_MAX ||
        diagnosis->datum.module != NULL || access->type != ACCESS_WRITE ||
        !hint_call_is(diagnosis, "scanf fscanf sscanf"))
        return false;
    fprintf(out,
            "%s needs an address to store at, and was given %" PRIuPTR
            ", which looks like an ordinary number. Is an & missing?",
            diagnosis->call, access->address);
    return true;
}

bool hint_read_only_literal(FILE *out, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->access.type != ACCESS_WRITE || !diagnosis->datum_is_constant ||
        diagnosis->datum.function != NULL ||
        quote_string_at(diagnosis->finding->access.address, SIZE_MAX) == NULL)
        return false;
    fputs("this address is in a string literal, and those cannot be changed. Keep the text "
          "in an array, as in char text[] = \"...\", or copy it with strdup.",
          out);
    return true;
}
