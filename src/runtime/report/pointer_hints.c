/* Hints about where a bad pointer came from. */
#include "runtime/report/hints.h"

#include "runtime/report/words.h"

#include <inttypes.h>
#include <string.h>
#include <sys/auxv.h>

bool hint_stale_after_realloc(struct text *text, const struct story *story)
{
    if (!story->finding->block.moved || story->finding->evidence == EVIDENCE_POISONED_POINTER)
        return false;
    if (story->finding->evidence == EVIDENCE_RELEASE)
        text_add(text, "when realloc moves the data, it frees the old block itself. From then on, "
                       "use and free only the pointer that it returned.");
    else
        text_add(text, "realloc moved the data to a new block, and this pointer still points into "
                       "the old one. Use the pointer that realloc returned, and keep an index "
                       "rather than a pointer to an element.");
    return true;
}

/* The free is on a line next to the use, in the same function, and what is read is a link. */
bool hint_freed_too_soon(struct text *text, const struct story *story)
{
    enum { NEARBY_LINES = 3 };
    const struct finding *finding = story->finding;
    if (story->fault == NULL || story->release == NULL || story->alloc == NULL ||
        finding->access.type != ACCESS_READ || story->call[0] != '\0' ||
        story->alloc->allocation.member == 0)
        return false;
    const struct place *use = lead_of(story->fault);
    const struct place *release = lead_of(story->release);
    const char *freeing = string_of(story->release->excerpt[EXCERPT_LINES / 2]);
    if (use->function != release->function || use->file != release->file ||
        use->line > release->line + NEARBY_LINES || release->line > use->line + NEARBY_LINES)
        return false;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &story->values[i];
        if (value_points_to(value, finding->block.address) &&
            words_include(freeing, string_of(value->variable->name))) {
            const char *name = words_name(value->variable->name);
            text_format(text,
                        "once %s is freed, its members are gone too. Read %s->%s before "
                        "freeing it, into a variable if you need it afterwards.",
                        name, name, words_name(story->alloc->allocation.member));
            return true;
        }
    }
    return false;
}

bool hint_interior_pointer(struct text *text, const struct story *story)
{
    const struct finding *finding = story->finding;
    if (!finding_has_offset(finding) || finding_offset(finding) <= 0 ||
        (size_t)finding_offset(finding) > finding->block.size)
        return false;
    text_format(text,
                "this pointer is %zu byte%s into the block. %s takes a whole block, by the address "
                "of its start: not a part of one, and not a pointer that has been moved along.",
                COUNTED(finding_offset(finding)), story->call);
    return true;
}

bool hint_not_from_malloc(struct text *text, const struct story *story)
{
    uintptr_t address = story->finding->access.address;
    char buffer[SENTENCE_BYTES];
    struct text literal = TEXT_OVER(buffer);
    if (story->finding->block.address != 0 || story->finding->evidence != EVIDENCE_RELEASE)
        return false;
    /* The kernel puts those strings between these two. */
    if (address > getauxval(AT_RANDOM) && address < getauxval(AT_EXECFN))
        text_add(text, "this string is one of the program's arguments or environment variables. "
                       "argv and getenv only lend it.");
    else if (strncmp(string_of(dossier.datum.function), "_IO_2_1_std", strlen("_IO_2_1_std")) == 0)
        text_add(text, "this is stdin, stdout or stderr. A FILE is closed with fclose, and these "
                       "three need no closing.");
    else if (dossier.datum.module != 0 && dossier.datum.owner == OWNER_SYSTEM &&
             story->fault != NULL && lead_of(story->fault)->owner == OWNER_USER)
        text_add(
            text,
            "this memory belongs to a library, which only lends it, as localtime and strerror do.");
    else if (values_on_stack(address))
        text_add(text, "this is the address of a local variable or array, on the stack, which goes "
                       "away by itself when its function returns.");
    else if (dossier.datum.function != 0)
        text_format(text,
                    "this address is in the global variable %s, which lasts as long as the "
                    "program.",
                    words_name(dossier.datum.function));
    else if (dossier.datum_is_constant && values_add_string(&literal, address, SIZE_MAX))
        text_format(text,
                    "this is the string literal %s, which is part of the program. For a copy "
                    "that can be freed, use strdup.",
                    buffer);
    else if (dossier.datum.module != 0)
        text_add(text, "this address is in the global data of the program or of a library.");
    else
        return false;
    text_format(text, " Give %s only what an allocation returned.", story->call);
    return true;
}

static const struct variable *unset_pointer(const struct story *story, bool local)
{
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &story->values[i];
        if (value->state == VALUE_UNSET && value->variable->type == VALUE_POINTER &&
            value->variable->never_assigned == local &&
            (!finding_is_unset_load(story->finding) ||
             value->address == story->finding->access.address))
            return value->variable;
    }
    return NULL;
}

/* Whether a pointer on the line that does have a value accounts for the finding. */
static bool has_other_suspect(const struct story *story)
{
    const struct finding *finding = story->finding;
    uintptr_t address = finding->kind == KIND_NULL_DEREFERENCE ? 0 : finding->access.address;
    for (size_t i = 0; i < LINE_VARIABLES && !finding->access.address_unknown; i++)
        if (value_points_to(&story->values[i], address) && !story->values[i].variable->only_tested)
            return true;
    return false;
}

bool hint_uninitialized_pointer(struct text *text, const struct story *story)
{
    const struct finding *finding = story->finding;
    const struct variable *local = unset_pointer(story, true);
    const struct variable *stored = unset_pointer(story, false);
    bool followed = finding->evidence == EVIDENCE_POISONED_POINTER;
    if (local != NULL && !followed && finding->kind != KIND_UNINITIALIZED_READ &&
        !has_other_suspect(story)) {
        text_format(text,
                    "%s is declared but never given a value, so it points nowhere in "
                    "particular. Point it at memory, from malloc for example, before using it.",
                    words_name(local->name));
        return true;
    }
    if (!followed && (stored == NULL || !finding_is_unset_load(finding)))
        return false;
    string_id member = story->alloc != NULL ? story->alloc->allocation.member : 0;
    if (stored != NULL)
        text_add(text, words_name(stored->name));
    else if (member != 0)
        text_format(text, "that block's member %s", words_name(member));
    else
        text_add(text, "a pointer in that block");
    text_add(text, " was never given a value. A new block holds garbage, not NULL: set every "
                   "pointer in it right after allocating it.");
    return true;
}

/* The failure was made on purpose, or a null pointer here has the name that it was stored in. */
bool hint_unchecked_allocation(struct text *text, const struct story *story)
{
    if (story->failure == NULL)
        return false;
    const char *target = string_of(story->failure->allocation.target);
    const char *last_word = target + strlen(target);
    while (last_word > target && words_is_in_name(last_word[-1]))
        last_word--;
    bool linked = story->failed.injected;
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        linked |= value_points_to(&story->values[i], 0) &&
                  !story->values[i].variable->only_tested &&
                  words_include(string_of(story->values[i].variable->name), last_word);
    if (!linked)
        return false;
    text_format(text, "the allocation of %zu byte%s at ", COUNTED(story->failed.size));
    words_add_position(text, lead_of(story->failure));
    text_format(text, " returned NULL%s. Check for NULL before using the result.",
                story->failed.injected ? ", because heapguard was asked to make it fail" : "");
    if (story->failed.size > PTRDIFF_MAX)
        text_format(text, " That size is what the negative number %td turns into.",
                    (ptrdiff_t)story->failed.size);
    return true;
}

bool hint_unopened_file(struct text *text, const struct story *story)
{
    const struct variable *file = NULL;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &story->values[i];
        if (!value_points_to(value, 0) || value->variable->only_tested)
            continue;
        if (strcmp(string_of(value->variable->element.name), "FILE") != 0)
            return false;
        file = value->variable;
    }
    if (file == NULL || story->call[0] == '\0')
        return false;
    text_format(text,
                "%s is NULL, which is what fopen returns when it cannot open a file. Check for "
                "NULL before using it; perror says what went wrong.",
                words_name(file->name));
    return true;
}

bool hint_number_as_pointer(struct text *text, const struct story *story)
{
    const struct access *access = &story->finding->access;
    /* Many numbers are 0, so for NULL it takes the call that people forget the & in. */
    bool is_null = story->finding->kind == KIND_NULL_DEREFERENCE;
    if (is_null && (access->type != ACCESS_WRITE || !hint_call_is(story, "scanf fscanf sscanf")))
        return false;
    for (size_t i = 0; i < LINE_VARIABLES && !access->address_unknown; i++) {
        const struct value *value = &story->values[i];
        if (access->address <= INT32_MAX && dossier.datum.module == 0 &&
            value->state == VALUE_KNOWN && value->bits == access->address &&
            !value->variable->in_subscript &&
            !(is_null && value->variable->type == VALUE_POINTER)) {
            text_format(
                text,
                "%s holds %" PRIu64 ", which looks like an ordinary number, and it "
                "is used as an address. Is an & missing, or was a number cast to a pointer?",
                words_name(value->variable->name), value->bits);
            return true;
        }
    }
    /* As in `scanf("%d", numbers[i])`, where no variable holds the number. */
    if (is_null || access->address_unknown || access->address > INT32_MAX ||
        dossier.datum.module != 0 || access->type != ACCESS_WRITE ||
        !hint_call_is(story, "scanf fscanf sscanf"))
        return false;
    text_format(text,
                "%s needs an address to store at, and was given %" PRIuPTR
                ", which looks like an ordinary number. Is an & missing?",
                story->call, access->address);
    return true;
}

bool hint_read_only_literal(struct text *text, const struct story *story)
{
    char buffer[SENTENCE_BYTES];
    struct text literal = TEXT_OVER(buffer);
    if (story->finding->access.type != ACCESS_WRITE || !dossier.datum_is_constant ||
        dossier.datum.function != 0 ||
        !values_add_string(&literal, story->finding->access.address, SIZE_MAX))
        return false;
    text_add(text,
             "this address is in a string literal, and those cannot be changed. Keep the text "
             "in an array, as in char text[] = \"...\", or copy it with strdup.");
    return true;
}
