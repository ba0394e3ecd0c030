/* Hints that a string, or only its terminator, did not fit. */
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/inspection.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/quotes.h"

#include <ctype.h>

static bool holds_wide_text(const struct diagnosis *diagnosis)
{
    return strcmp(or_empty(diagnosis->element.name), "wchar_t") == 0;
}

/* A string in a struct is bounded by its member, which a larger block would not change. */
static bool may_be_a_string(const struct diagnosis *diagnosis)
{
    return diagnosis->element.class != ELEMENT_STRUCT;
}

static bool only_wide_terminator_is_outside(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    uintptr_t end = finding_object(finding).end;
    wchar_t pair[2];
    if (finding->access.address + finding->access.size != end + sizeof(wchar_t))
        return false;
    return (finding->access.type == ACCESS_WRITE &&
            hint_call_is(diagnosis, "wcscpy wcpcpy wcscat wcsncat")) ||
           (finding_is_later(finding) && memory_read(pair, end - sizeof *pair, sizeof pair) &&
            pair[0] != L'\0' && pair[1] == L'\0');
}

/* As `copy[i] = text[i]`, when that has come to the end of the text. */
static bool copies_terminator(const struct diagnosis *diagnosis)
{
    const struct loop *loop = diagnosis->subscript != NULL ? &diagnosis->subscript->loop : NULL;
    if (loop != NULL && loop->inclusive && diagnosis->alloc != NULL && loop->bound.text != NULL &&
        loop->bound.text == diagnosis->alloc->allocation.length)
        return true;
    for (size_t i = 0; i < diagnosis->statement.subscript_count; i++) {
        const struct subscript *subscript = &diagnosis->statement.subscripts[i];
        struct value from = value_read(&subscript->array);
        int64_t index = 0;
        char byte = 1;
        if (subscript->array.element.class == ELEMENT_CHARACTER && from.state == VALUE_KNOWN &&
            from.bits != finding_object(diagnosis->finding).start &&
            indexing_read(&subscript->index, &index) &&
            memory_read(&byte, from.bits + (uint64_t)index, 1) && byte == '\0')
            return true;
    }
    return false;
}

bool hint_only_terminator_is_outside(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    uintptr_t end = finding_object(finding).end;
    char outside = 1;
    if (holds_wide_text(diagnosis))
        return only_wide_terminator_is_outside(diagnosis);
    if (!may_be_a_string(diagnosis))
        return false;
    if (finding->evidence == EVIDENCE_STRING)
        return object_is_block(diagnosis) && memory_read(&outside, end, 1) && outside == '\0';
    if (finding->terminated)
        return finding->access.address + finding->access.size == end + 1;
    if (finding->access.type != ACCESS_WRITE || diagnosis->element.class != ELEMENT_CHARACTER)
        return false;
    if (finding->source != 0 && finding->access.address + finding->access.size == end + 1)
        return memory_read(&outside, finding->source + finding->access.size - 1, 1) &&
               outside == '\0' && finding->access.size > 1 &&
               strlen(or_empty(memory_string(finding->source, finding->access.size))) ==
                   finding->access.size - 1;
    if (finding->access.address != end || finding->access.size > 1)
        return false;
    /* A zero that follows no text is more likely one of an array of small numbers. */
    unsigned char pair[2];
    bool follows_text = memory_read(pair, end - 1, 1) && (pair[0] >= ' ' || isspace(pair[0]));
    if (finding_is_later(finding))
        return follows_text && memory_read(pair + 1, end, 1) && pair[1] == '\0';
    if (follows_text && copies_terminator(diagnosis))
        return true;
    return (diagnosis->statement.stores_terminator ||
            (diagnosis->statement.stores_zero && follows_text)) &&
           (diagnosis->subscript == NULL || diagnosis->subscript->loop.line == 0) &&
           diagnosis->call[0] == '\0';
}

static size_t continuation_bytes(uintptr_t start, size_t length)
{
    size_t count = 0;
    for (const char *each = or_empty(memory_string(start, length)); *each != '\0'; each++)
        count += ((unsigned char)*each & 0xC0) == 0x80;
    return count;
}

/* Only where the string would have fitted with one byte for each character. */
bool hint_accented_letters(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t offset = (size_t)finding_offset(finding);
    if (!finding->terminated || finding->source == 0 || offset > object_size(diagnosis) ||
        hint_allocation(diagnosis).strlens > 0)
        return false;
    size_t bytes = offset + finding->access.size - 1;
    size_t characters = bytes - continuation_bytes(finding_object(finding).start, offset) -
                        continuation_bytes(finding->source, finding->access.size);
    if (characters >= object_size(diagnosis))
        return false;
    sentence_add(out,
                 ngettext("the string has only %zu character, but takes %s and a '\\0': a letter "
                          "with an accent takes two bytes or more.",
                          "the string has only %zu characters, but takes %s and a '\\0': a letter "
                          "with an accent takes two bytes or more.",
                          characters),
                 characters, words_bytes(bytes));
    return sentence_add(out, _("Count its room in bytes, as strlen does."));
}

/* A loop that no longer reads anything stores one character until the array is full. */
static void add_repeated_character(FILE *out, const struct diagnosis *diagnosis)
{
    enum { LONG_RUN = 16 };
    struct range bytes = finding_object(diagnosis->finding);
    int last = memory_byte(bytes.end - 1);
    size_t run = 0;
    while (run < range_length(bytes) && memory_byte(bytes.end - 1 - run) == last)
        run++;
    if (run >= LONG_RUN && diagnosis->call[0] == '\0' && isalnum(last))
        sentence_add(out,
                     ngettext("But its last %zu character is %s: if that was not meant, the loop "
                              "that filled it kept storing one value and never got the next.",
                              "But its last %zu characters are all %s: if that was not meant, the "
                              "loop that filled it kept storing one value and never got the next.",
                              run),
                     run, quote_character((char)last));
}

bool hint_missing_terminator(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct allocation_text allocation = hint_allocation(diagnosis);
    if (finding->evidence == EVIDENCE_STRING && !diagnosis_string_was_overrun(diagnosis))
        return sentence_add(out,
                            _("%s reads until it meets a '\\0', and there is none. A string needs "
                              "one after its last character, and room for it."),
                            diagnosis->call);
    /* With a number added already, what was forgotten is something else. */
    if (!hint_only_terminator_is_outside(diagnosis) || allocation.adds_number ||
        hint_call_is(diagnosis, "fgets"))
        return false;
    if (holds_wide_text(diagnosis))
        return sentence_add(out, _("what does not fit is the wide string's L'\\0'. Allocate one "
                                   "wchar_t more than the string has characters."));
    sentence_add(out, _("the byte that does not fit is the string's '\\0'."));
    if (allocation.strlens == 1 && allocation.size == allocation.length)
        sentence_add(out, _("Allocate %s + 1."), name_shown(allocation.length));
    else if (object_is_block(diagnosis))
        sentence_add(out, _("Allocate one byte more than the string has characters."));
    else
        sentence_add(out,
                     _("Give %s one element more than the string has characters, or stop one "
                       "character sooner."),
                     object_name(diagnosis));
    add_repeated_character(out, diagnosis);
    return true;
}

bool hint_one_inside_strlen(FILE *out, const struct diagnosis *diagnosis)
{
    struct allocation_text allocation = hint_allocation(diagnosis);
    const char *plus = strrchr(or_empty(allocation.length), '+');
    if (plus == NULL || strcmp(plus + strspn(plus, "+ "), "1)") != 0 ||
        allocation.size != allocation.length ||
        (size_t)finding_offset(diagnosis->finding) + diagnosis->finding->access.size !=
            diagnosis->finding->block.size + 2)
        return false;
    return sentence_add(out,
                        _("in %s, the + 1 skips the first character, and makes no room for the "
                          "'\\0'. Move it outside the parentheses."),
                        name_shown(allocation.length));
}

/* As in `char path[] = "saves/";`. */
static bool is_sized_by_its_text(const struct diagnosis *diagnosis)
{
    const char *line = stack_line(diagnosis->alloc);
    return diagnosis->declaration.name != NULL && !finding_is_about_part(diagnosis->finding) &&
           strstr(line, string_format("%s[]", diagnosis->declaration.name)) != NULL;
}

bool hint_string_too_long(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t offset = (size_t)finding_offset(finding);
    const char *needed = words_bytes(offset + finding->access.size);
    const char *name = object_name(diagnosis);
    if (!finding->terminated || offset > object_size(diagnosis) || !may_be_a_string(diagnosis) ||
        !hint_call_is(diagnosis, "strcpy stpcpy strcat strncat sprintf vsprintf"))
        return false;
    if (object_is_block(diagnosis))
        return sentence_add(out,
                            _("the whole string, with its '\\0', needs a block of %s. Count every "
                              "part of it when you allocate."),
                            needed);
    if (is_sized_by_its_text(diagnosis))
        return sentence_add(
            out,
            _("the whole string, with its '\\0', needs %s. With [], %s gets room for its first "
              "text and no more, and it never grows. Put a size between the brackets."),
            needed, name);
    sentence_add(out,
                 _("the whole string, with its '\\0', needs %s, and %s has %zu. Cut the string "
                   "short with snprintf."),
                 needed, name, object_size(diagnosis));
    return object_add_enlarging(out, diagnosis);
}
