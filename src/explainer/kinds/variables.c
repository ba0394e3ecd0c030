/* Mistakes with a variable, or with an array inside a variable or a block. */
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/subject.h"
#include "explainer/kinds/smashing.h"
#include "explainer/kinds/tellers.h"
#include "explainer/wording/blocks.h"
#include "explainer/wording/deeds.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/words.h"

#include <inttypes.h>

/* Whether the program used one element of an array that has a name, or one row. */
static bool used_an_element(const struct story *story)
{
    const struct finding *finding = story->finding;
    struct type type = story->declaration.type;
    if (story->call[0] != '\0' || story->array_name == NULL || story_element_count(story) == 0)
        return false;
    int64_t last = finding_offset(finding) + (int64_t)max_size(finding->access.size, 1) - 1;
    return cell_of(last, (int64_t)story->element.size) == indexing_of_access(story) &&
           (finding_is_about_part(finding) ||
            (type_is_array(type) && type_size(type_inner(type)) == story->element.size));
}

static void add_bad_element(FILE *out, const struct story *story)
{
    const char *name = object_name(story);
    size_t count = story_element_count(story);
    fprintf(out, "the program %s %s[%" PRId64 "], but %s has ",
            story->finding->access.type == ACCESS_UNKNOWN ? "used" : deed_verb(story), name,
            indexing_of_access(story), name);
    if (count == 1)
        fputs("only element 0", out);
    else
        fprintf(out, "%zu %s, 0 to %zu", count,
                story->element.class == ELEMENT_ROW ? "rows" : "elements", count - 1);
}

static void add_bad_bytes(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    const char *name = object_name(story);
    int64_t offset = finding_offset(finding);
    size_t size = object_size(story);
    fputs(deed_of(story), out);
    if (offset < 0)
        fprintf(out, " before the start of %s", name);
    else if (finding->evidence == EVIDENCE_STRING && (size_t)offset < size)
        fprintf(out, " that runs past the end of %s", name);
    else if ((size_t)offset >= size || !deed_has_size(finding))
        fprintf(out, " past the end of %s", name);
    else if (offset == 0)
        fprintf(out, " %s %s, which has only %zu", deed_preposition(story), name, size);
    else
        fprintf(out, " where %s has only %zu left", name, size - (size_t)offset);
}

/* What the access hit in place of the member or the row. */
static void add_neighbour(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    struct range part = finding_object(finding);
    uintptr_t first =
        range_holds(part, finding->access.address) ? part.end : finding->access.address;
    if (finding->kind != KIND_INNER_OVERFLOW || !range_holds(finding_whole(finding), first))
        return;
    const char *piece = subject_piece_at(story, first, 1);
    struct element each =
        story->alloc != NULL ? story->alloc->allocation.element : (struct element){0};
    struct member member;
    if (piece != NULL && piece != story->declaration.name)
        fprintf(out, "  what lies there is %s\n", name_shown(piece));
    else if (each.class == ELEMENT_STRUCT && each.size != 0 &&
             type_member_at(each.type, (first - finding->block.address) % each.size, &member) &&
             member.name != NULL)
        fprintf(out, "  what lies there is the member %s\n", name_shown(member.name));
}

void tell_outside_variable(FILE *headline, FILE *details, const struct story *story)
{
    if (told_smashed_frame(headline, details, story))
        return;
    (used_an_element(story) ? add_bad_element : add_bad_bytes)(headline, story);
    if (story->finding->variable.storage == STORAGE_NONE) {
        blocks_add_life(details, story);
    } else {
        object_add_declaration(details, story);
        blocks_add_drawing(details, story);
    }
    add_neighbour(details, story);
}

static void add_use(FILE *out, const struct story *story)
{
    fprintf(out, "%s %s %s", deed_of(story), deed_preposition(story), object_variable_name(story));
}

void tell_use_after_return(FILE *headline, FILE *details, const struct story *story)
{
    const char *function = story->alloc != NULL ? lead_of(story->alloc)->function : NULL;
    add_use(headline, story);
    fprintf(headline, " after %s had returned",
            function != NULL ? name_shown(function) : "its function");
    object_add_declaration(details, story);
}

void tell_use_after_scope(FILE *headline, FILE *details, const struct story *story)
{
    add_use(headline, story);
    fputs(" after the braces around its declaration had closed", headline);
    object_add_declaration(details, story);
}
