#include "explainer/kinds/smashing.h"

#include "explainer/debug/entries.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/words.h"

#include <dwarf.h>
#include <string.h>

enum {
    REACH = 64,        /* how much text is shown on either side of where it did harm */
    SHORTEST_TEXT = 4, /* fewer letters than this are often chance */
    CANARY_REACH = 64, /* the stack protector's word lies within this of a frame's top */
    ARRAYS_NAMED = 3,
};

/* Of the character that starts there; 0 if it is no text. */
static size_t letter_bytes(const char *bytes, size_t count)
{
    uint32_t code = 0;
    size_t length = utf8_decode(bytes, count, &code);
    return (code >= ' ' && code != 0x7F) || code == '\n' || code == '\t' ? length : 0;
}

/* The run of text in the program's memory that holds the byte at `address`; may be empty. */
static const char *text_around(uintptr_t address)
{
    char bytes[2 * REACH];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)memory_byte(address - REACH + i);
    size_t start = 0;
    size_t end = 0;
    while (end < sizeof bytes) {
        size_t length = letter_bytes(bytes + end, sizeof bytes - end);
        if (length == 0 && end >= REACH)
            break;
        end += max_size(length, 1);
        start = length == 0 ? end : start;
    }
    return end > REACH ? or_empty(string_keep_bytes(bytes + start, end - start)) : "";
}

static void add_text(FILE *out, const char *text)
{
    fputs("  ", out);
    style_add(out, INK_STRONG, string_format("\"%s\"", string_escape(text, strlen(text))));
    fputs("\n", out);
}

void smashing_add_way_to_array(FILE *details)
{
    add_paragraph(details,
                  question.surroundings.is_rebuilt
                      ? _("\"heapguard cc\" did not see that write. Look at code that it did not "
                          "rebuild, and at the library functions that were given an array.")
                      : _("To see the array and the line that overflows it, build with \"heapguard "
                          "cc\" in place of gcc or clang."));
}

static bool is_local_array(Dwarf_Die *entry)
{
    Dwarf_Attribute attribute;
    Dwarf_Op *where = NULL;
    size_t length = 0;
    if (dwarf_tag(entry) != DW_TAG_variable || !type_is_array(type_of(entry)) ||
        dwarf_attr(entry, DW_AT_location, &attribute) == NULL)
        return false;
    return dwarf_getlocation(&attribute, &where, &length) != 0 || length == 0 ||
           (where->atom != DW_OP_addr && where->atom != DW_OP_addrx);
}

/* Adds those of a function or a block, and returns how many have been met. What was inlined shares
 * the frame. */
static size_t add_arrays(FILE *out, Dwarf_Die *block, size_t count) // NOLINT(misc-no-recursion)
{
    Dwarf_Die entry;
    EACH_CHILD (entry, block) {
        int line = 0;
        if (dwarf_tag(&entry) == DW_TAG_lexical_block ||
            dwarf_tag(&entry) == DW_TAG_inlined_subroutine)
            count = add_arrays(out, &entry, count);
        if (!is_local_array(&entry) || dwarf_decl_line(&entry, &line) != 0 ||
            count++ >= ARRAYS_NAMED)
            continue;
        size_t size = type_size(type_of(&entry));
        const char *name = name_shown(dwarf_diename(&entry));
        if (size > 0)
            style_note(out, _("%s, of %s, declared on line %d"), name, words_bytes(size), line);
        else
            style_note(out, _("%s, of variable length, declared on line %d"), name, line);
    }
    return count;
}

static void add_suspects(FILE *out, const struct location *location)
{
    struct scope scope;
    struct draft list;
    if (!location_scope(location, &scope) || scope_function(&scope) == NULL)
        return;
    size_t count = add_arrays(draft_open(&list), scope_function(&scope), 0);
    const char *lines = draft_close(&list);
    if (count > 0)
        fprintf(out, "\n%s\n%s",
                string_format(ngettext("The array in %s:", "Arrays in %s:", count),
                              name_shown(location->function)),
                lines);
    if (count > ARRAYS_NAMED)
        style_note(out, ngettext("and %zu more", "and %zu more", count - ARRAYS_NAMED),
                   count - ARRAYS_NAMED);
}

/* What the overflow left near the top of the function's frame. */
static const char *text_in_frame(const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->signal.cause == CAUSE_RETURN)
        return text_around(diagnosis->finding->signal.return_slot);
    const char *longest = "";
    uintptr_t top = diagnosis->fault != NULL
                        ? diagnosis->fault->backtrace->frames[lead_of(diagnosis->fault)->frame].cfa
                        : 0;
    for (uintptr_t at = top - CANARY_REACH; top != 0 && at < top; at += sizeof(uintptr_t))
        if (strlen(text_around(at)) > strlen(longest))
            longest = text_around(at);
    return longest;
}

bool described_smashed_frame(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (!finding_is_of_smashed_frame(finding))
        return false;
    /* Once it has jumped to the bad address, nothing says which function it was. */
    const struct location *location = diagnosis->fault != NULL ? lead_of(diagnosis->fault) : NULL;
    bool is_known =
        location != NULL && location->function != NULL && finding->access.type != ACCESS_EXECUTE;
    const char *function = is_known ? name_shown(location->function) : _("a function");
    const char *text = text_in_frame(diagnosis);
    bool has_text = strlen(text) >= 2 * SHORTEST_TEXT;
    bool crashed = finding->signal.cause == CAUSE_RETURN;
    fprintf(headline,
            !crashed   ? _("an earlier line wrote past the end of a local array in %s")
            : has_text ? _("an earlier overflow put text over the return address of %s")
                       : _("an earlier overflow overwrote the return address of %s"),
            function);

    if (is_known && location->file != NULL)
        fprintf(details, "\n%s\n",
                string_format(_("%s in %s"), words_path(location->file), function));
    struct draft paragraph;
    sentence_add(
        draft_open(&paragraph),
        crashed ? _("The program crashed as %s returned, after the damage had been done.")
                : _("The stack protector saw it as %s returned, after the damage had been done."),
        function);
    sentence_add(paragraph.out,
                 has_text
                     ? _("This text lies over the end of its local variables:")
                     : _("Look for a loop or a call that writes too much into one of its arrays."));
    add_paragraph(details, draft_close(&paragraph));
    if (has_text)
        add_text(details, text);
    if (is_known)
        add_suspects(details, location);
    smashing_add_way_to_array(details);
    return true;
}

/* The letters that a number is made of, if it is that and nothing else; or "". */
static const char *text_of(uint64_t number)
{
    char bytes[sizeof number + 1] = {0};
    memcpy(bytes, &number, sizeof number);
    size_t length = 0;
    while (letter_bytes(bytes + length, 1) != 0)
        length++;
    /* Six bytes that end so are where programs are loaded. */
    bool may_be_real = length == 6 && (bytes[5] == 0x55 || bytes[5] == 0x56);
    bool whole = length == sizeof number || number >> 8 * length == 0;
    return whole && length >= SHORTEST_TEXT && !may_be_real ? string_keep(bytes) : "";
}

/* The variable's own bytes tell more than the address does: they have no offset added, and the rest
 * of the text lies just before them. */
static const char *text_over_pointer(const struct diagnosis *diagnosis, const char **name)
{
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state != VALUE_KNOWN || value->variable->type != VALUE_POINTER ||
            value->address == 0 ||
            diagnosis->finding->access.address - value->bits >= POINTER_REACH)
            continue;
        const char *text = text_around(value->address);
        if (strlen(text) >= 2 * SHORTEST_TEXT) {
            *name = name_shown(value->variable->name);
            return text;
        }
    }
    return "";
}

bool described_text_as_address(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    static action_sentences sentences = {
        [CALL_READ] = N_("%s read at address %s, which is made of text"),
        [CALL_WROTE] = N_("%s wrote at address %s, which is made of text"),
        [PROGRAM_READ] = N_("the program read at address %s, which is made of text"),
        [PROGRAM_WROTE] = N_("the program wrote at address %s, which is made of text"),
        [PROGRAM_USED] = N_("the program used address %s, which is made of text"),
    };
    const struct access *access = &diagnosis->finding->access;
    const char *name = NULL;
    if (access->address_unknown || diagnosis->hint_id != NULL)
        return false;
    const char *text = text_over_pointer(diagnosis, &name);
    text = text[0] != '\0' ? text : text_of(access->address);
    if (text[0] == '\0')
        return false;
    action_describe(headline, diagnosis, sentences, words_address(access->address), NULL);
    add_paragraph(details, name != NULL
                               ? string_format(_("Most likely an earlier overflow, of an array "
                                                 "that lies before %s, put this text over it:"),
                                               name)
                               : _("Most likely an earlier overflow, of an array that lies before "
                                   "the pointer, put this text over it:"));
    add_text(details, text);
    smashing_add_way_to_array(details);
    return true;
}
