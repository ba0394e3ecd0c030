/* Hints that an access outside a block or an array asked for the wrong place, or for too much. */
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/runtime.h"
#include "explainer/wording/objects.h"
#include "guards/chunk.h"

#include <string.h>

/* Damage of this many bytes fills the smallest canary, so it may go on beyond. */
enum { DAMAGE_SEEN_WHOLE = CHUNK_MIN_REAR };

/* An allocation that has no sizeof may well be the true mistake, whatever the index looks like. */
static bool size_is_in_doubt(const struct diagnosis *diagnosis)
{
    const struct allocation_text *allocation = diagnosis_allocation(diagnosis);
    return object_is_block(diagnosis) && allocation->size != NULL && allocation->sizeofs == 0 &&
           diagnosis->element.size > 1;
}

/* Whether the access lies within the element that would come after the last. */
static bool hits_next_element(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t beyond = (size_t)finding_offset(finding) - object_size(diagnosis);
    return diagnosis_element_count(diagnosis) > 0 && !size_is_in_doubt(diagnosis) &&
           beyond < diagnosis->element.size &&
           beyond + finding->access.size <= diagnosis->element.size;
}

/* A loop that would have gone on is not out by just one. */
static bool is_last_pass(const struct diagnosis *diagnosis)
{
    const struct subscript *subscript = diagnosis->subscript;
    int64_t counter = 0;
    int64_t index = 0;
    if (indexing_last_pass(subscript, &counter, &index))
        return index == indexing_of_access(diagnosis);
    const char *size = or_empty(diagnosis_allocation(diagnosis)->size);
    return subscript->loop.inclusive && subscript->index.count == 1 &&
           strpbrk(size, "/-") == NULL && name_is_in(or_empty(subscript->loop.bound.text), size);
}

static const char *counter_name(const struct subscript *subscript)
{
    return name_shown(subscript->index.terms[subscript->loop.counter].name);
}

bool hint_off_by_one_earlier(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    /* In rebuilt code, a bad index would have been stopped as it was used. */
    if (!finding_is_later(finding) || !hits_next_element(diagnosis) ||
        (question.surroundings.is_rebuilt && !finding->block.is_foreign) ||
        hint_only_terminator_is_outside(diagnosis) || finding->access.size >= DAMAGE_SEEN_WHOLE ||
        diagnosis->element.class == ELEMENT_STRUCT)
        return false;
    object_add_last_index(out, diagnosis);
    return sentence_add(
        out, _("Only index %zu was written. Look for an index or a loop that goes one too far."),
        diagnosis_element_count(diagnosis));
}

bool hint_off_by_one(FILE *out, const struct diagnosis *diagnosis)
{
    const struct subscript *subscript = diagnosis->subscript;
    if (subscript == NULL || subscript->scales || !hits_next_element(diagnosis) ||
        (subscript->loop.line != 0 ? !is_last_pass(diagnosis) : subscript->appends))
        return false;
    const struct loop *loop = &subscript->loop;
    object_add_last_index(out, diagnosis);
    size_t index = diagnosis_element_count(diagnosis);
    if (loop->line == 0)
        return sentence_add(out, _("This line uses index %zu, one too far."), index);
    if (loop->inclusive && subscript->index.count == 1)
        return sentence_add(out,
                            _("This line uses index %zu, as the loop on line %u runs while %s <= "
                              "%s. Did you mean <?"),
                            index, loop->line, counter_name(subscript),
                            name_shown(loop->bound.text));
    return sentence_add(out,
                        _("This line uses index %zu, one too far: that is %s on the last pass of "
                          "the loop on line %u."),
                        index, name_shown(subscript->index.text), loop->line);
}

/* Debug information does not give the rows of `int table[n][m]` a size. But the first cell past
 * its end is the first of the row whose index is the number of rows. */
bool hint_row_past_the_last(FILE *out, const struct diagnosis *diagnosis)
{
    const struct subscript *row = diagnosis->statement.subscripts;
    if (diagnosis->element.size != 0 ||
        finding_offset(diagnosis->finding) != (int64_t)object_size(diagnosis))
        return false;
    for (; row + 1 < diagnosis->statement.subscripts + diagnosis->statement.subscript_count;
         row++) {
        int64_t rows = 0;
        int64_t column = 0;
        if (row->array.name != diagnosis->declaration.name ||
            row[1].array.name != string_format("%s[%s]", row->array.name, row->index.text) ||
            !indexing_read(&row->index, &rows) || !indexing_read(&row[1].index, &column) ||
            rows <= 0 || column != 0 || object_size(diagnosis) % (size_t)rows != 0)
            continue;
        size_t count = (size_t)rows;
        return sentence_add(
            out,
            ngettext(
                "%s has %zu row, so its last is row %zu. This line uses row %zu, one too far.",
                "%s has %zu rows, so its last is row %zu. This line uses row %zu, one too far.",
                count),
            object_name(diagnosis), count, count - 1, count);
    }
    return false;
}

bool hint_loop_too_long(FILE *out, const struct diagnosis *diagnosis)
{
    int64_t counter = 0;
    int64_t index = 0;
    if (diagnosis->subscript == NULL || diagnosis_element_count(diagnosis) == 0 ||
        size_is_in_doubt(diagnosis) ||
        !indexing_last_pass(diagnosis->subscript, &counter, &index) ||
        index < indexing_of_access(diagnosis) ||
        index < (int64_t)diagnosis_element_count(diagnosis))
        return false;
    object_add_last_index(out, diagnosis);
    sentence_add(out, _("The loop on line %u lets %s go up to %jd. Stop it sooner."),
                 diagnosis->subscript->loop.line, counter_name(diagnosis->subscript),
                 (intmax_t)counter);
    return object_add_enlarging(out, diagnosis);
}

bool hint_array_full(FILE *out, const struct diagnosis *diagnosis)
{
    const struct subscript *subscript = diagnosis->subscript;
    if (subscript == NULL || !subscript->appends || subscript->loop.line != 0 ||
        diagnosis->finding->access.type != ACCESS_WRITE || !hits_next_element(diagnosis))
        return false;
    size_t count = diagnosis_element_count(diagnosis);
    if (object_is_block(diagnosis))
        sentence_add(
            out,
            ngettext("the block is full: it has room for %zu element, and this line adds another.",
                     "the block is full: it has room for %zu elements, and this line adds another.",
                     count),
            count);
    else
        sentence_add(
            out,
            ngettext("%s is full: it has room for %zu element, and this line adds another.",
                     "%s is full: it has room for %zu elements, and this line adds another.",
                     count),
            object_name(diagnosis), count);
    if (hint_add_filling_loop(out, diagnosis))
        sentence_add(out, _("If not, check for room first."));
    else
        sentence_add(out, _("Check for room first."));
    return object_add_enlarging(out, diagnosis);
}

bool hint_index_in_bytes(FILE *out, const struct diagnosis *diagnosis)
{
    const struct subscript *subscript = diagnosis->subscript;
    if (subscript == NULL || !subscript->measures || !subscript->scales ||
        diagnosis->element.size < 2)
        return false;
    return sentence_add(out,
                        _("an index, or a number that is added to a pointer, counts elements and "
                          "not bytes. Leave the sizeof out of %s."),
                        name_shown(subscript->index.text));
}

bool hint_bound_in_bytes(FILE *out, const struct diagnosis *diagnosis)
{
    const char *bound =
        diagnosis->subscript != NULL ? or_empty(diagnosis->subscript->loop.bound.text) : "";
    if (!starts_with(bound, "sizeof") || strchr(bound, '/') != NULL ||
        !name_is_in(diagnosis->subscript->array.name, bound) || diagnosis->element.size < 2 ||
        diagnosis->subscript->array.type != VALUE_ARRAY)
        return false;
    return sentence_add(out,
                        _("%s counts bytes, not elements, so the loop on line %u goes too far. "
                          "Divide it by sizeof(%s[0])."),
                        name_shown(bound), diagnosis->subscript->loop.line,
                        name_shown(diagnosis->subscript->array.name));
}

bool hint_negative_index(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    size_t before = (size_t)-finding_offset(finding);
    size_t element = diagnosis->element.size;
    if (element == 0 || finding_offset(finding) >= 0 || finding->block.freed)
        return false;
    size_t index = (size_t)-indexing_of_access(diagnosis);
    /* A write that is found later may have come from another block, unless it lies in one element.
     */
    if (finding_is_later(finding)
            ? before < (index - 1) * element + finding->access.size || (element == 1 && index > 1)
            : diagnosis->subscript == NULL)
        return false;
    sentence_add(out,
                 finding_is_later(finding)
                     ? _("the write landed on index -%zu, and the first element is at index 0.")
                     : _("this line uses index -%zu, and the first element is at index 0."),
                 index);
    if (diagnosis->subscript != NULL && diagnosis->subscript->wraps)
        sentence_add(out, _("In C, %% of a negative number is negative."));
    else if (diagnosis->subscript != NULL && index == 1 &&
             name_is_in("strlen", diagnosis->subscript->index.text))
        sentence_add(out, _("An empty string has a length of 0, and no last character."));
    return true;
}

/* The statement's variables, and after them the elements that its subscripts pick. */
static struct variable operand_on_line(const struct statement *statement, size_t number)
{
    if (number < statement->variable_count)
        return statement->variables[number];
    const struct subscript *subscript = &statement->subscripts[number - statement->variable_count];
    struct value array = value_read(&subscript->array);
    struct variable element = {.in_memory = true};
    int64_t index = 0;
    if (array.state == VALUE_KNOWN && indexing_read(&subscript->index, &index)) {
        variable_describe(&element,
                          string_format("%s[%s]", subscript->array.name, subscript->index.text),
                          subscript->array.element.type);
        element.start = array.bits + (uint64_t)index * element.size;
    }
    return element;
}

/* As in `counts[text[i]]++`. */
bool hint_negative_character(FILE *out, const struct diagnosis *diagnosis)
{
    for (size_t i = 0; diagnosis->subscript != NULL && i < diagnosis->statement.variable_count +
                                                               diagnosis->statement.subscript_count;
         i++) {
        struct variable character = operand_on_line(&diagnosis->statement, i);
        struct value value = value_read(&character);
        if (character.type == VALUE_CHARACTER && value.state == VALUE_KNOWN &&
            (int64_t)value.bits < EOF &&
            name_is_in(character.name, diagnosis->subscript->index.text) &&
            indexing_of_access(diagnosis) < 0)
            return sentence_add(out,
                                _("%s is %jd: it is a char, and the bytes of a letter with an "
                                  "accent are negative in one. Cast it to unsigned char, and check "
                                  "that the index is within the array."),
                                name_shown(character.name), (intmax_t)value.bits);
    }
    return false;
}

bool hint_unsigned_wrapped(FILE *out, const struct diagnosis *diagnosis)
{
    for (size_t i = 0;
         i < diagnosis->statement.subscript_count && !finding_is_later(diagnosis->finding); i++) {
        const struct subscript *subscript = &diagnosis->statement.subscripts[i];
        struct value array = value_read(&subscript->array);
        struct value index = value_read(&subscript->index.terms[0]);
        size_t element = subscript->array.element.size;
        if (array.state != VALUE_KNOWN || index.state != VALUE_KNOWN ||
            index.variable->type != VALUE_UNSIGNED ||
            index.bits != (index.variable->size == sizeof(uint32_t) ? UINT32_MAX : UINT64_MAX) ||
            diagnosis->finding->access.address - array.bits - index.bits * element >= element)
            continue;
        const char *name = name_shown(index.variable->name);
        return sentence_add(out,
                            _("%s is unsigned, so where it should be -1 it has wrapped round to "
                              "its largest value. A test such as %s >= 0 is always true."),
                            name, name);
    }
    return false;
}
