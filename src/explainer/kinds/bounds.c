/* Accesses outside a block, a variable, or an array inside either. */
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/subject.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/smashing.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/style.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

/* The headlines for an access that ran off an object's end, by where it began. */
struct overflow_sentences {
    action_sentences at_start, inside, outside;
};

/* TRANSLATORS: A first %s is a function. The others are sizes: "6 bytes", or a bare number. */
static const struct overflow_sentences block_overflow = {
    .at_start[PROGRAM_READ_BYTES] = N_("the program read %s from a block of %s"),
    .at_start[PROGRAM_WROTE_BYTES] = N_("the program wrote %s into a block of %s"),
    .at_start[CALL_READ_BYTES] = N_("%s read %s from a block of %s"),
    .at_start[CALL_WROTE_BYTES] = N_("%s wrote %s into a block of %s"),
    .at_start[CALL_OFFERED_BYTES] = N_("%s was told it could write %s into a block of %s"),
    .inside[PROGRAM_READ_BYTES] = N_("the program read %s where a block of %s has only %s left"),
    .inside[PROGRAM_WROTE_BYTES] = N_("the program wrote %s where a block of %s has only %s left"),
    .inside[CALL_READ_BYTES] = N_("%s read %s where a block of %s has only %s left"),
    .inside[CALL_WROTE_BYTES] = N_("%s wrote %s where a block of %s has only %s left"),
    .inside[CALL_OFFERED_BYTES] =
        N_("%s was told it could write %s where a block of %s has only %s left"),
    .outside[PROGRAM_READ_BYTES] = N_("the program read %s past the end of a block of %s"),
    .outside[PROGRAM_WROTE_BYTES] = N_("the program wrote %s past the end of a block of %s"),
    .outside[CALL_READ_BYTES] = N_("%s read %s past the end of a block of %s"),
    .outside[CALL_WROTE_BYTES] = N_("%s wrote %s past the end of a block of %s"),
    .outside[CALL_OFFERED_BYTES] =
        N_("%s was told it could write %s past the end of a block of %s"),
    .outside[CALL_READ_STRING] = N_("%s read a string that runs past the end of a block of %s"),
    .outside[CALL_READ] = N_("%s read past the end of a block of %s"),
    .outside[CALL_WROTE] = N_("%s wrote past the end of a block of %s"),
    .outside[PROGRAM_READ] = N_("the program read past the end of a block of %s"),
    .outside[PROGRAM_WROTE] = N_("the program wrote past the end of a block of %s"),
    .outside[SOMETHING_WROTE] = N_("something wrote past the end of a block of %s"),
    .outside[PROGRAM_USED] = N_("the program used memory past the end of a block of %s"),
};

/* With the sentences above, the size would be read as the distance. */
static action_sentences far_after_block = {
    [PROGRAM_READ_BYTES] = N_("the program read %s, starting %s after the end of a block of %s"),
    [PROGRAM_WROTE_BYTES] = N_("the program wrote %s, starting %s after the end of a block of %s"),
    [CALL_READ_BYTES] = N_("%s read %s, starting %s after the end of a block of %s"),
    [CALL_WROTE_BYTES] = N_("%s wrote %s, starting %s after the end of a block of %s"),
};

static action_sentences before_block = {
    [PROGRAM_READ_BYTES] = N_("the program read %s before the start of a block of %s"),
    [PROGRAM_WROTE_BYTES] = N_("the program wrote %s before the start of a block of %s"),
    [CALL_READ] = N_("%s read before the start of a block of %s"),
    [CALL_WROTE] = N_("%s wrote before the start of a block of %s"),
    [PROGRAM_READ] = N_("the program read before the start of a block of %s"),
    [PROGRAM_WROTE] = N_("the program wrote before the start of a block of %s"),
    [SOMETHING_WROTE] = N_("something wrote before the start of a block of %s"),
    [PROGRAM_USED] = N_("the program used memory before the start of a block of %s"),
};

static action_sentences far_before_block = {
    [PROGRAM_READ_BYTES] = N_("the program read %s, starting %s before the start of a block of %s"),
    [PROGRAM_WROTE_BYTES] =
        N_("the program wrote %s, starting %s before the start of a block of %s"),
};

/* TRANSLATORS: A first %s is a function. Then come a size such as "6 bytes", a variable, and a
 * number of bytes. */
static const struct overflow_sentences variable_overflow = {
    .at_start[PROGRAM_READ_BYTES] = N_("the program read %s from %s, which has only %s"),
    .at_start[PROGRAM_WROTE_BYTES] = N_("the program wrote %s into %s, which has only %s"),
    .at_start[CALL_READ_BYTES] = N_("%s read %s from %s, which has only %s"),
    .at_start[CALL_WROTE_BYTES] = N_("%s wrote %s into %s, which has only %s"),
    .at_start[CALL_OFFERED_BYTES] = N_("%s was told it could write %s into %s, which has only %s"),
    .inside[PROGRAM_READ_BYTES] = N_("the program read %s where %s has only %s left"),
    .inside[PROGRAM_WROTE_BYTES] = N_("the program wrote %s where %s has only %s left"),
    .inside[CALL_READ_BYTES] = N_("%s read %s where %s has only %s left"),
    .inside[CALL_WROTE_BYTES] = N_("%s wrote %s where %s has only %s left"),
    .inside[CALL_OFFERED_BYTES] = N_("%s was told it could write %s where %s has only %s left"),
    .outside[PROGRAM_READ_BYTES] = N_("the program read %s past the end of %s"),
    .outside[PROGRAM_WROTE_BYTES] = N_("the program wrote %s past the end of %s"),
    .outside[CALL_READ_BYTES] = N_("%s read %s past the end of %s"),
    .outside[CALL_WROTE_BYTES] = N_("%s wrote %s past the end of %s"),
    .outside[CALL_OFFERED_BYTES] = N_("%s was told it could write %s past the end of %s"),
    .outside[CALL_READ_STRING] = N_("%s read a string that runs past the end of %s"),
    .outside[CALL_READ] = N_("%s read past the end of %s"),
    .outside[CALL_WROTE] = N_("%s wrote past the end of %s"),
    .outside[PROGRAM_USED] = N_("the program used memory past the end of %s"),
};

static action_sentences before_variable = {
    [PROGRAM_READ_BYTES] = N_("the program read %s before the start of %s"),
    [PROGRAM_WROTE_BYTES] = N_("the program wrote %s before the start of %s"),
    [CALL_READ] = N_("%s read before the start of %s"),
    [CALL_WROTE] = N_("%s wrote before the start of %s"),
    [PROGRAM_USED] = N_("the program used memory before the start of %s"),
};

/* `object` stands for the block or the variable, and `outside` does if the access began there. */
static void add_overflow(FILE *out, const struct diagnosis *diagnosis,
                         const struct overflow_sentences *sentences, const char *object,
                         const char *outside)
{
    size_t offset = (size_t)finding_offset(diagnosis->finding);
    size_t size = object_size(diagnosis);
    if (offset >= size ||
        !action_describe(out, diagnosis, offset == 0 ? sentences->at_start : sentences->inside,
                         object, string_format("%zu", size - offset)))
        action_describe(out, diagnosis, sentences->outside, outside, NULL);
}

void describe_heap_overflow(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    size_t size = diagnosis->finding->block.size;
    size_t offset = (size_t)finding_offset(diagnosis->finding);
    if (described_poisoned_pointer(headline, details, diagnosis))
        return;
    if (offset <= size || !action_describe(headline, diagnosis, far_after_block,
                                           words_bytes(offset - size), words_bytes(size)))
        add_overflow(headline, diagnosis, &block_overflow, string_format("%zu", size),
                     words_bytes(size));
    blocks_add_life(details, diagnosis);
}

void describe_heap_underflow(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *size = words_bytes(diagnosis->finding->block.size);
    size_t before = (size_t)-finding_offset(diagnosis->finding);
    if (described_poisoned_pointer(headline, details, diagnosis))
        return;
    if (before == diagnosis->finding->access.size ||
        !action_describe(headline, diagnosis, far_before_block, words_bytes(before), size))
        action_describe(headline, diagnosis, before_block, size, NULL);
    blocks_add_life(details, diagnosis);
}

/* Whether the program used one element of an array that has a name, or one row. */
static bool used_an_element(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct type type = diagnosis->declaration.type;
    if (diagnosis->call[0] != '\0' || diagnosis->array_name == NULL ||
        diagnosis_element_count(diagnosis) == 0)
        return false;
    int64_t last = finding_offset(finding) + (int64_t)max_size(finding->access.size, 1) - 1;
    return cell_of(last, (int64_t)diagnosis->element.size) == indexing_of_access(diagnosis) &&
           (finding_is_about_part(finding) ||
            (type_is_array(type) && type_size(type_inner(type)) == diagnosis->element.size));
}

static void add_bad_element(FILE *out, const struct diagnosis *diagnosis)
{
    /* TRANSLATORS: An element such as "marks[5]", then the clause "marks has 5 elements...". */
    static action_sentences sentences = {
        [PROGRAM_READ] = N_("the program read %s, but %s"),
        [PROGRAM_WROTE] = N_("the program wrote %s, but %s"),
        [PROGRAM_USED] = N_("the program used %s, but %s"),
    };
    const char *name = object_name(diagnosis);
    size_t count = diagnosis_element_count(diagnosis);
    const char *bounds = count == 1
                             ? string_format(_("%s has only element 0"), name)
                             : string_format(diagnosis->element.class == ELEMENT_ROW
                                                 ? ngettext("%s has %zu row, 0 to %zu",
                                                            "%s has %zu rows, 0 to %zu", count)
                                                 : ngettext("%s has %zu element, 0 to %zu",
                                                            "%s has %zu elements, 0 to %zu", count),
                                             name, count, count - 1);
    action_describe(out, diagnosis, sentences,
                    string_format("%s[%" PRId64 "]", name, indexing_of_access(diagnosis)), bounds);
}

/* What the access hit in place of the member or the row. */
static void add_neighbour(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct range part = finding_object(finding);
    uintptr_t first =
        range_holds(part, finding->access.address) ? part.end : finding->access.address;
    if (finding->kind != KIND_INNER_OVERFLOW || !range_holds(finding_whole(finding), first))
        return;
    const char *piece = subject_piece_at(diagnosis, first, 1);
    struct element each = diagnosis_allocation(diagnosis)->element;
    struct member member;
    if (piece != NULL && piece != diagnosis->declaration.name)
        style_note(out, _("what lies there is %s"), name_shown(piece));
    else if (each.class == ELEMENT_STRUCT && each.size != 0 &&
             type_member_at(each.type, (first - finding->block.address) % each.size, &member) &&
             member.name != NULL)
        style_note(out, _("what lies there is the member %s"), name_shown(member.name));
}

void describe_outside_variable(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_smashed_frame(headline, details, diagnosis))
        return;
    const char *name = object_name(diagnosis);
    if (used_an_element(diagnosis))
        add_bad_element(headline, diagnosis);
    else if (finding_offset(diagnosis->finding) < 0)
        action_describe(headline, diagnosis, before_variable, name, NULL);
    else
        add_overflow(headline, diagnosis, &variable_overflow, name, name);
    if (diagnosis->finding->variable.storage == STORAGE_NONE) {
        blocks_add_life(details, diagnosis);
    } else {
        object_add_declaration(details, diagnosis);
        blocks_add_drawing(details, diagnosis);
    }
    add_neighbour(details, diagnosis);
}
