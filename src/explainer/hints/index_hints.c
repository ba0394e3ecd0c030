/* Hints that an access outside a block or an array asked for the wrong place, or for too much. */
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/library.h"
#include "explainer/wording/objects.h"
#include "guards/envelope.h"

#include <inttypes.h>
#include <string.h>

/* Damage of this many bytes fills the smallest canary, so it may go on beyond. */
enum { DAMAGE_SEEN_WHOLE = ENVELOPE_MIN_REAR };

/* An allocation that has no sizeof may well be the true mistake, whatever the index looks like. */
static bool size_is_in_doubt(const struct story *story)
{
    const struct allocation *allocation = story->alloc != NULL ? &story->alloc->allocation : NULL;
    return object_is_block(story) && allocation != NULL && allocation->size != NULL &&
           allocation->sizeofs == 0 && story->element.size > 1;
}

/* Whether the access lies within the element that would come after the last. */
static bool hits_next_element(const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t beyond = (size_t)finding_offset(finding) - object_size(story);
    return story_element_count(story) > 0 && !size_is_in_doubt(story) &&
           beyond < story->element.size && beyond + finding->access.size <= story->element.size;
}

/* A loop that would have gone on is not out by just one. */
static bool is_last_pass(const struct story *story)
{
    const struct subscript *subscript = story->subscript;
    int64_t counter = 0;
    int64_t index = 0;
    if (indexing_last_pass(subscript, &counter, &index))
        return index == indexing_of_access(story);
    const char *size = story->alloc != NULL ? or_empty(story->alloc->allocation.size) : "";
    return subscript->loop.inclusive && subscript->index.count == 1 &&
           strpbrk(size, "/-") == NULL && name_is_in(or_empty(subscript->loop.bound.text), size);
}

static const char *counter_name(const struct subscript *subscript)
{
    return name_shown(subscript->index.terms[subscript->loop.counter].name);
}

static void add_last_index(FILE *out, const struct story *story)
{
    size_t count = story_element_count(story);
    fprintf(out, "%s holds %zu element%s, so its last index is %zu.", object_name(story),
            COUNTED(count), count - 1);
}

bool hint_off_by_one_earlier(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    /* In rebuilt code, a bad index would have been stopped as it was used. */
    if (!finding_is_later(finding) || !hits_next_element(story) ||
        (question.surroundings.is_rebuilt && !finding->block.in_arena) ||
        hint_only_terminator_is_outside(story) || finding->access.size >= DAMAGE_SEEN_WHOLE ||
        story->element.class == ELEMENT_STRUCT)
        return false;
    add_last_index(out, story);
    fprintf(out, " Only index %zu was written. Look for an index or a loop that goes one too far.",
            story_element_count(story));
    return true;
}

bool hint_off_by_one(FILE *out, const struct story *story)
{
    const struct subscript *subscript = story->subscript;
    if (subscript == NULL || subscript->scales || !hits_next_element(story) ||
        (subscript->loop.line != 0 ? !is_last_pass(story) : subscript->appends))
        return false;
    const struct loop *loop = &subscript->loop;
    add_last_index(out, story);
    fprintf(out, " This line uses index %zu", story_element_count(story));
    if (loop->line == 0)
        fputs(", one too far.", out);
    else if (loop->inclusive && subscript->index.count == 1)
        fprintf(out, ", as the loop on line %" PRIu32 " runs while %s <= %s. Did you mean <?",
                loop->line, counter_name(subscript), name_shown(loop->bound.text));
    else
        fprintf(out, ", one too far: that is %s on the last pass of the loop on line %" PRIu32 ".",
                name_shown(subscript->index.text), loop->line);
    return true;
}

/* Debug information does not give the rows of `int table[n][m]` a size. But the first cell past
 * its end is the first of the row whose index is the number of rows. */
bool hint_row_past_the_last(FILE *out, const struct story *story)
{
    const struct subscript *row = story->statement.subscripts;
    if (story->element.size != 0 || finding_offset(story->finding) != (int64_t)object_size(story))
        return false;
    for (; row + 1 < story->statement.subscripts + story->statement.subscript_count; row++) {
        int64_t rows = 0;
        int64_t column = 0;
        if (row->array.name != story->declaration.name ||
            row[1].array.name != string_format("%s[%s]", row->array.name, row->index.text) ||
            !indexing_read(&row->index, &rows) || !indexing_read(&row[1].index, &column) ||
            rows <= 0 || column != 0 || object_size(story) % (size_t)rows != 0)
            continue;
        fprintf(out,
                "%s has %zu row%s, so its last is row %" PRId64 ". This line uses row %" PRId64
                ", one too far.",
                object_name(story), COUNTED((size_t)rows), rows - 1, rows);
        return true;
    }
    return false;
}

bool hint_loop_too_long(FILE *out, const struct story *story)
{
    int64_t counter = 0;
    int64_t index = 0;
    if (story->subscript == NULL || story_element_count(story) == 0 || size_is_in_doubt(story) ||
        !indexing_last_pass(story->subscript, &counter, &index) ||
        index < indexing_of_access(story) || index < (int64_t)story_element_count(story))
        return false;
    add_last_index(out, story);
    fprintf(out, " The loop on line %" PRIu32 " lets %s go up to %" PRId64 ". Stop it sooner%s.",
            story->subscript->loop.line, counter_name(story->subscript), counter,
            object_or_enlarge(story));
    return true;
}

bool hint_array_full(FILE *out, const struct story *story)
{
    const struct subscript *subscript = story->subscript;
    if (subscript == NULL || !subscript->appends || subscript->loop.line != 0 ||
        story->finding->access.type != ACCESS_WRITE || !hits_next_element(story))
        return false;
    fprintf(out,
            "%s is full: it has room for %zu element%s, and this line adds another. "
            "Check for room first%s.",
            object_name(story), COUNTED(story_element_count(story)), object_or_enlarge(story));
    return true;
}

bool hint_index_in_bytes(FILE *out, const struct story *story)
{
    const struct subscript *subscript = story->subscript;
    if (subscript == NULL || !subscript->measures || !subscript->scales || story->element.size < 2)
        return false;
    fprintf(out,
            "an index, or a number that is added to a pointer, counts elements and not bytes. "
            "Leave the sizeof out of %s.",
            name_shown(subscript->index.text));
    return true;
}

bool hint_bound_in_bytes(FILE *out, const struct story *story)
{
    const char *bound = story->subscript != NULL ? or_empty(story->subscript->loop.bound.text) : "";
    if (strncmp(bound, "sizeof", strlen("sizeof")) != 0 || strchr(bound, '/') != NULL ||
        !name_is_in(story->subscript->array.name, bound) || story->element.size < 2 ||
        story->subscript->array.type != VALUE_ARRAY)
        return false;
    fprintf(out,
            "%s counts bytes, not elements, so the loop on line %" PRIu32
            " goes too far. Divide it by sizeof(%s[0]).",
            name_shown(bound), story->subscript->loop.line,
            name_shown(story->subscript->array.name));
    return true;
}

bool hint_negative_index(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t before = (size_t)-finding_offset(finding);
    size_t element = story->element.size;
    if (element == 0 || finding_offset(finding) >= 0 || finding->block.freed)
        return false;
    size_t index = (size_t)-indexing_of_access(story);
    /* A write that is found later may have come from another block, unless it lies in one element.
     */
    if (finding_is_later(finding)
            ? before < (index - 1) * element + finding->access.size || (element == 1 && index > 1)
            : story->subscript == NULL)
        return false;
    fprintf(out, "%s index -%zu, and the first element is at index 0.",
            finding_is_later(finding) ? "the write landed on" : "this line uses", index);
    if (story->subscript != NULL && story->subscript->wraps)
        fputs(" In C, % of a negative number is negative.", out);
    else if (story->subscript != NULL && index == 1 &&
             name_is_in("strlen", story->subscript->index.text))
        fputs(" An empty string has a length of 0, and no last character.", out);
    return true;
}

bool hint_unsigned_wrapped(FILE *out, const struct story *story)
{
    for (size_t i = 0; i < story->statement.subscript_count && !finding_is_later(story->finding);
         i++) {
        const struct subscript *subscript = &story->statement.subscripts[i];
        struct value array = value_read(&subscript->array);
        struct value index = value_read(&subscript->index.terms[0]);
        size_t element = subscript->array.element.size;
        if (array.state != VALUE_KNOWN || index.state != VALUE_KNOWN ||
            index.variable->type != VALUE_UNSIGNED ||
            index.bits != (index.variable->size == sizeof(uint32_t) ? UINT32_MAX : UINT64_MAX) ||
            story->finding->access.address - array.bits - index.bits * element >= element)
            continue;
        const char *name = name_shown(index.variable->name);
        fprintf(out,
                "%s is unsigned, so where it should be -1 it has wrapped round to its largest "
                "value. A test such as %s >= 0 is always true.",
                name, name);
        return true;
    }
    return false;
}

static size_t room_for_access(const struct story *story)
{
    size_t size = object_size(story);
    return size - min_size((size_t)finding_offset(story->finding), size);
}

bool hint_unlimited_input(FILE *out, const struct story *story)
{
    size_t room = room_for_access(story);
    const char *line = story->fault ? or_empty(story->fault->excerpt[EXCERPT_LINES / 2]) : "";
    if (!hint_call_is(story, "scanf fscanf sscanf") || room < 2 || strstr(line, "%s") == NULL ||
        story->finding->access.type != ACCESS_WRITE || story->element.class != ELEMENT_CHARACTER)
        return false;
    fprintf(out,
            "%%s stores a word of any length. Write %%%zus to stop at what fits with its "
            "'\\0'%s.",
            room - 1, object_or_enlarge(story));
    return true;
}

bool hint_wrong_conversion(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    const struct declaration *variable = &story->declaration;
    struct element target = story->element;
    if (target.class == ELEMENT_UNKNOWN && variable->type.has_entry &&
        type_value(variable->type) != VALUE_NONE)
        target = (struct element){ELEMENT_SCALAR, variable->spelling, .size = object_size(story)};
    if (!hint_call_is(story, "scanf fscanf sscanf") || finding->evidence != EVIDENCE_ACCESS ||
        finding->access.type != ACCESS_WRITE || finding->terminated ||
        target.class != ELEMENT_SCALAR || room_for_access(story) < target.size ||
        finding->access.size > sizeof(long double))
        return false;
    const char *type = name_shown(target.name);
    fprintf(out,
            "the format makes %s store %zu bytes, and each %s has %" PRIu64
            ". Use the conversion for that type%s.",
            story->call, finding->access.size, type, target.size,
            strcmp(type, "float") == 0  ? ", %f"
            : strcmp(type, "int") == 0  ? ", %d"
            : strcmp(type, "char") == 0 ? ", %c"
                                        : "");
    return true;
}

bool hint_size_too_large(FILE *out, const struct story *story)
{
    const struct finding *finding = story->finding;
    size_t room = room_for_access(story);
    if (finding->evidence != EVIDENCE_ACCESS || room == 0 ||
        !hint_call_is(story, "fgets fread fwrite read write recv send snprintf strncpy memcpy "
                             "memmove memset memcmp"))
        return false;
    fprintf(out,
            "%s trusts the size that it is given, and here that is more than the %zu byte%s "
            "that %s has%s. Pass the true size%s.",
            story->call, COUNTED(room), object_name(story),
            finding_offset(finding) > 0 ? " left" : "", object_or_enlarge(story));
    return true;
}
