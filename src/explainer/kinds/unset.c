/* Values that were never set. */
#include "explainer/evidence/subject.h"
#include "explainer/kinds/describers.h"
#include "explainer/program/memory.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

/* Unset bytes may be anything, so only the function says that they were meant to be a string. */
static bool takes_bytes(const struct diagnosis *diagnosis)
{
    return diagnosis->finding->evidence != EVIDENCE_STRING &&
           (libc_has_role(diagnosis->call, LIBC_SENDS) ||
            libc_has_role(diagnosis->call, LIBC_READS));
}

static size_t count_unset(const struct finding *finding)
{
    size_t unset = 0;
    for (size_t i = 0; finding->unset.holder.bytes == NULL && i < finding->access.size; i++)
        unset += memory_is_unset(finding->access.address + i);
    return unset;
}

static bool is_partly_set(const struct finding *finding)
{
    return count_unset(finding) > 0 && count_unset(finding) < finding->access.size;
}

static void describe_of_block(FILE *headline, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *size = words_bytes(finding->access.size);
    if (finding->unset.holder.bytes != NULL)
        fprintf(headline, _("the program used %s, a copy of a value that was never set"),
                name_shown(finding->unset.holder.bytes));
    else if (finding->call == NULL)
        fprintf(headline,
                is_partly_set(finding) ? _("the program read %s that it had set only in part")
                                       : _("the program read %s that it had never set"),
                size);
    else if (finding->evidence == EVIDENCE_USE)
        fprintf(headline, _("%s used %s of a block that had never been set"), diagnosis->call,
                size);
    else
        fprintf(headline,
                takes_bytes(diagnosis) ? _("%s was given bytes that were never set")
                                       : _("%s read a string from bytes that were never set"),
                diagnosis->call);
}

static bool has_pieces(const struct diagnosis *diagnosis)
{
    return type_is_array(diagnosis->declaration.type) ||
           type_is_struct(diagnosis->declaration.type);
}

static const char *piece_name(const struct diagnosis *diagnosis, size_t size)
{
    const char *piece = subject_piece_at(diagnosis, diagnosis->finding->access.address, size);
    return piece != NULL ? name_shown(piece) : object_variable_name(diagnosis);
}

static void describe_of_pointer(FILE *headline, const struct diagnosis *diagnosis)
{
    const char *name = object_variable_name(diagnosis);
    if (diagnosis->finding->call != NULL)
        fprintf(headline,
                has_pieces(diagnosis) ? _("%s was given a pointer in %s, which was never set")
                                      : _("%s was given the pointer %s, which was never set"),
                diagnosis->call, name);
    else if (diagnosis->call[0] != '\0')
        fprintf(headline,
                has_pieces(diagnosis) ? _("%s followed a pointer in %s, which was never set")
                                      : _("%s followed the pointer %s, which was never set"),
                diagnosis->call, name);
    else
        fprintf(headline,
                has_pieces(diagnosis)
                    ? _("the program followed a pointer in %s, which was never set")
                    : _("the program followed the pointer %s, which was never set"),
                name);
}

static void describe_of_variable(FILE *headline, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *whole = object_variable_name(diagnosis);
    const char *piece = piece_name(diagnosis, finding->access.size);
    if (finding->evidence == EVIDENCE_POISONED_POINTER)
        describe_of_pointer(headline, diagnosis);
    else if (finding->call != NULL && finding->evidence != EVIDENCE_USE)
        fprintf(headline,
                takes_bytes(diagnosis) ? _("%s was given bytes of %s, but %s was never set")
                                       : _("%s read a string from %s, but %s was never set"),
                diagnosis->call, whole, piece_name(diagnosis, 1));
    else if (finding->call != NULL)
        fprintf(headline, _("%s used %s, which was never set"), diagnosis->call, piece);
    else if (finding->unset.holder.bytes != NULL &&
             finding->unset.holder.bytes != diagnosis->declaration.name)
        fprintf(headline, _("the program used %s, a copy of %s, which had not been set"),
                name_shown(finding->unset.holder.bytes), piece);
    else if (has_pieces(diagnosis) && finding->variable.address == 0)
        fprintf(headline, _("the program used a part of %s that was never set"), whole);
    else if (2 * count_unset(finding) == finding->access.size && finding->access.size > 0)
        fprintf(headline, _("the program used %s, half of which was never set"), piece);
    else
        fprintf(headline,
                is_partly_set(finding) ? _("the program used %s, part of which was never set")
                                       : _("the program used %s, which was never set"),
                piece);
}

/* Where the unset bytes that a call was given lie in their object. */
static void add_place(FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->call == NULL || finding->evidence != EVIDENCE_ACCESS ||
        !finding_has_offset(finding))
        return;
    size_t count = finding->access.size;
    size_t offset = (size_t)finding_offset(finding);
    if (!takes_bytes(diagnosis)) {
        if (finding->block.address != 0)
            style_note(details, _("the first byte that was never set is at offset %zu"), offset);
    } else if (offset > 0 && offset + count == range_length(finding_whole(finding))) {
        style_note(details,
                   ngettext("its last %zu byte, at offset %zu, was never set",
                            "its last %zu bytes, from offset %zu, were never set", count),
                   count, offset);
    } else {
        style_note(details,
                   ngettext("%zu byte, at offset %zu, was never set",
                            "%zu bytes, from offset %zu, were never set", count),
                   count, offset);
    }
}

static void describe_of_result(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *function = object_variable_name(diagnosis);
    fprintf(headline, _("the program used the result of %s, which had returned no value"),
            function);
    if (diagnosis->alloc != NULL)
        fprintf(details, "\n%s\n",
                string_format(_("%s ended at %s"), function,
                              words_position(lead_of(diagnosis->alloc))));
}

void describe_unset(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (diagnosis->finding->variable.extent == EXTENT_RESULT) {
        describe_of_result(headline, details, diagnosis);
    } else if (diagnosis->finding->variable.storage != STORAGE_NONE) {
        describe_of_variable(headline, diagnosis);
        object_add_declaration(details, diagnosis);
        add_place(details, diagnosis);
    } else if (!described_poisoned_pointer(headline, details, diagnosis)) {
        describe_of_block(headline, diagnosis);
        blocks_add_life(details, diagnosis);
        add_place(details, diagnosis);
    }
}
