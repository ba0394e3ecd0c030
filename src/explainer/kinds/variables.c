/* Mistakes with a variable, or with an array inside a variable or a block. */
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/subject.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/smashing.h"
#include "explainer/wording/actions.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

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
    const char *name = object_name(diagnosis);
    size_t count = diagnosis_element_count(diagnosis);
    fprintf(out, "the program %s %s[%" PRId64 "], but %s has ",
            diagnosis->finding->access.type == ACCESS_UNKNOWN ? "used" : action_verb(diagnosis),
            name, indexing_of_access(diagnosis), name);
    if (count == 1)
        fputs("only element 0", out);
    else
        fprintf(out, "%zu %s, 0 to %zu", count,
                diagnosis->element.class == ELEMENT_ROW ? "rows" : "elements", count - 1);
}

static void add_bad_bytes(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    const char *name = object_name(diagnosis);
    int64_t offset = finding_offset(finding);
    size_t size = object_size(diagnosis);
    fputs(action_of(diagnosis), out);
    if (offset < 0)
        fprintf(out, " before the start of %s", name);
    else if (finding->evidence == EVIDENCE_STRING && (size_t)offset < size)
        fprintf(out, " that runs past the end of %s", name);
    else if ((size_t)offset >= size || !action_has_size(finding))
        fprintf(out, " past the end of %s", name);
    else if (offset == 0)
        fprintf(out, " %s %s, which has only %zu", action_preposition(diagnosis), name, size);
    else
        fprintf(out, " where %s has only %zu left", name, size - (size_t)offset);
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
    struct element each =
        diagnosis->alloc != NULL ? diagnosis->alloc->allocation.element : (struct element){0};
    struct member member;
    if (piece != NULL && piece != diagnosis->declaration.name)
        fprintf(out, "  what lies there is %s\n", name_shown(piece));
    else if (each.class == ELEMENT_STRUCT && each.size != 0 &&
             type_member_at(each.type, (first - finding->block.address) % each.size, &member) &&
             member.name != NULL)
        fprintf(out, "  what lies there is the member %s\n", name_shown(member.name));
}

void describe_outside_variable(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    if (described_smashed_frame(headline, details, diagnosis))
        return;
    (used_an_element(diagnosis) ? add_bad_element : add_bad_bytes)(headline, diagnosis);
    if (diagnosis->finding->variable.storage == STORAGE_NONE) {
        blocks_add_life(details, diagnosis);
    } else {
        object_add_declaration(details, diagnosis);
        blocks_add_drawing(details, diagnosis);
    }
    add_neighbour(details, diagnosis);
}

static void add_use(FILE *out, const struct diagnosis *diagnosis)
{
    fprintf(out, "%s %s %s", action_of(diagnosis), action_preposition(diagnosis),
            object_variable_name(diagnosis));
}

void describe_use_after_return(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const char *function = diagnosis->alloc != NULL ? lead_of(diagnosis->alloc)->function : NULL;
    add_use(headline, diagnosis);
    fprintf(headline, " after %s had returned",
            function != NULL ? name_shown(function) : "its function");
    object_add_declaration(details, diagnosis);
}

void describe_use_after_scope(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    add_use(headline, diagnosis);
    fputs(" after the braces around its declaration had closed", headline);
    object_add_declaration(details, diagnosis);
}
