/* Hints about an element or a member that was never set. */
#include "explainer/evidence/assignments.h"
#include "explainer/evidence/filling.h"
#include "explainer/evidence/frames.h"
#include "explainer/evidence/indexing.h"
#include "explainer/evidence/subject.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/source/loops.h"
#include "explainer/source/source.h"
#include "explainer/wording/objects.h"
#include "explainer/wording/quotes.h"

static bool reads_a_string(const struct diagnosis *diagnosis)
{
    return libc_has_role(diagnosis->call, LIBC_STRING) ||
           libc_has_role(diagnosis->call, LIBC_PRINT_FORMAT);
}

/* "marks[2]", or "[2]". */
static const char *element_name(const struct filling *array, size_t index)
{
    return string_format("%s[%zu]", name_shown(array->name), index);
}

/* The loop that steps the index at fault, if any. Without a subscript, the innermost. */
static bool find_loop(const struct diagnosis *diagnosis, const struct subscript *subscript,
                      struct loop_text *loop)
{
    struct scope scope;
    loop->keyword = diagnosis->fault != NULL
                        ? frames_token(diagnosis->fault, diagnosis->fault->lead, &scope)
                        : NULL;
    while (loop->keyword != NULL && loop_around(loop->keyword, loop)) {
        bool steps = subscript == NULL;
        for (size_t i = 0; subscript != NULL && i < subscript->index.count; i++)
            steps |= loop_step(loop, or_empty(subscript->index.terms[i].name)) != 0;
        if (steps)
            return loop->condition.first < loop->condition.end;
    }
    return false;
}

bool hint_unset_string(FILE *out, const struct diagnosis *diagnosis)
{
    return libc_has_trait(diagnosis->call, LIBC_APPENDS) &&
           finding_offset(diagnosis->finding) == 0 &&
           value_points_to(&diagnosis->values[0], finding_whole(diagnosis->finding).start) &&
           sentence_add(out,
                        _("%s adds to a string that is already there, and new memory holds none. "
                          "Set its first byte to '\\0' first, or start with strcpy."),
                        diagnosis->call);
}

/* The call that filled the array last, if it read a single word. */
static const struct assignment *word_reader(const struct diagnosis *diagnosis)
{
    const struct assignment *call = assignments_last_call(assignments_of(diagnosis));
    const struct stack *declaration = diagnosis->declaration.stack;
    struct scope scope;
    if (call == NULL || !libc_has_role(call->callee, LIBC_SCAN_FORMAT) || declaration == NULL ||
        frames_token(declaration, declaration->lead, &scope) == NULL)
        return NULL;
    const char *line = or_empty(source_line(source_of(&scope), (int)call->line));
    return memmem(line, strcspn(line, "\n"), "%s", 2) != NULL ? call : NULL;
}

/* The string may be what is wrong, rather than the index. */
static void add_short_string(FILE *out, const struct diagnosis *diagnosis,
                             const struct filling *array)
{
    const struct assignment *reader = word_reader(diagnosis);
    const char *text = quote_string_at(array->start, array->count);
    if (array->terminator == 0)
        sentence_add(out, _("The string is empty: if it should not be, check the code that fills "
                            "it."));
    else if (reader != NULL && text != NULL)
        sentence_add(out,
                     _("%s on line %u reads one word, and the string is now %s. If it should be a "
                       "whole line, use fgets."),
                     name_shown(reader->callee), reader->line, text);
}

bool hint_past_terminator(FILE *out, const struct diagnosis *diagnosis)
{
    struct filling array = filling_of(diagnosis);
    struct loop_text loop;
    if (array.terminator >= array.index)
        return false;
    sentence_add(out,
                 _("the string ends with the '\\0' at %s, and this line reads %s, beyond that."),
                 element_name(&array, array.terminator), element_name(&array, array.index));
    add_short_string(out, diagnosis, &array);
    if (!find_loop(diagnosis, array.subscript, &loop))
        return sentence_add(out,
                            _("Keep the index below the string's length, which strlen gives."));
    if (array.index > array.filled)
        return sentence_add(out,
                            _("The loop on line %d moves the index. Check where it starts and "
                              "ends, and keep it below the string's length, which strlen gives."),
                            loop.condition.first->line);
    const char *condition = or_empty(source_quote(loop.condition));
    if (strstr(condition, "'\\0'") != NULL)
        return sentence_add(out,
                            _("The loop on line %d runs while %s, but an index gets past the '\\0' "
                              "without being tested."),
                            loop.condition.first->line, name_shown(condition));
    sentence_add(out, _("The loop on line %d runs while %s: make it stop at the '\\0'."),
                 loop.condition.first->line, name_shown(condition));
    if (strstr(condition, "'\\n'") != NULL || name_is_in("EOF", condition))
        sentence_add(out, _("A string need not hold a '\\n', and never holds EOF."));
    return true;
}

bool hint_unfinished_string(FILE *out, const struct diagnosis *diagnosis)
{
    struct filling array = filling_of(diagnosis);
    bool is_counted = array.subscript != NULL && array.subscript->loop.line != 0;
    struct loop_text loop;
    if (array.element.class != ELEMENT_CHARACTER || array.filled == 0)
        return false;
    bool seeks_end = reads_a_string(diagnosis) || hint_line_has(diagnosis, "'\\0'") ||
                     (diagnosis->call[0] == '\0' && !is_counted &&
                      find_loop(diagnosis, array.subscript, &loop) &&
                      tokens_find(loop.condition, "< <= > >=") == loop.condition.end);
    if (!seeks_end)
        return false;
    const char *text = quote_bytes(memory_string(array.start, array.filled), array.filled);
    const char *end = element_name(&array, array.filled);
    if (text != NULL)
        sentence_add(out, _("the characters %s were stored, but no '\\0' after them, at %s."), text,
                     end);
    else
        sentence_add(out, _("characters were stored, but no '\\0' after them, at %s."), end);
    if (array.next < array.count && memory_byte(array.start + array.next) == '\0')
        return sentence_add(out, _("There is one at %s, which is too far along."),
                            element_name(&array, array.next));
    const struct assignment *call = assignments_last_call(assignments_of(diagnosis));
    if (call != NULL && libc_find(call->callee) != NULL)
        return sentence_add(out, _("%s, on line %u, adds none. Store it yourself."),
                            name_shown(call->callee), call->line);
    return sentence_add(out, _("Nothing else marks where a string ends. Store it yourself, right "
                               "after the last character, before the string is used."));
}

/* As in `counts[i]++`, `total->sum += x` or `cells[i][j] += x`. */
static bool accumulates(const struct diagnosis *diagnosis)
{
    const struct statement *statement = &diagnosis->statement;
    struct range whole = finding_whole(diagnosis->finding);
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        if (value_points_to(&diagnosis->values[i], whole.start) &&
            diagnosis->values[i].variable->name == statement->accumulator)
            return diagnosis->subscript == NULL || diagnosis->subscript == statement->subscripts;
    for (const struct subscript *each = statement->subscripts;
         each < statement->subscripts + statement->subscript_count; each++) {
        struct value rows = value_read(&each->array);
        int64_t index = 0;
        uintptr_t row = rows.bits;
        if (statement->accumulator != string_format("%s[%s]", each->array.name, each->index.text) ||
            rows.state != VALUE_KNOWN)
            continue;
        if (each->array.element.class != ELEMENT_ROW && indexing_read(&each->index, &index))
            memory_read(&row, rows.bits + (uint64_t)index * sizeof row, sizeof row);
        return row == whole.start;
    }
    return false;
}

bool hint_use_calloc(FILE *out, const struct diagnosis *diagnosis)
{
    return diagnosis->finding->call == NULL && object_is_block(diagnosis) &&
           accumulates(diagnosis) &&
           sentence_add(
               out, _("this line builds on a value that was never given a start. A new block holds "
                      "garbage, not zeros: set the value first, or allocate with calloc."));
}

/* An array of counts, a struct of totals, or an array of flags of which only some are raised. */
bool hint_needs_clearing(FILE *out, const struct diagnosis *diagnosis)
{
    struct assignments all = assignments_of(diagnosis);
    struct filling array = filling_of(diagnosis);
    bool holds_flags =
        array.element.class == ELEMENT_SCALAR && array.filled != array.index && all.count > 0;
    bool updates = accumulates(diagnosis);
    for (size_t i = 0; i < all.count; i++) {
        holds_flags &= all.each[i].sort == ASSIGNS_CONSTANT;
        updates |= all.each[i].sort == ASSIGNS_SUM && all.each[i].line == all.each[i].use_line;
    }
    struct type type = diagnosis->declaration.type;
    if ((!updates && !holds_flags) || (!type_is_array(type) && !type_is_struct(type)))
        return false;
    sentence_add(
        out, _("this line counts on %s starting as zeros, but a local variable starts as garbage."),
        object_variable_name(diagnosis));
    return sentence_add(out, diagnosis->finding->variable.extent == EXTENT_FIXED
                                 ? _("Clear it with = {0} where it is declared.")
                                 : _("Clear it with memset first."));
}

bool hint_past_filled(FILE *out, const struct diagnosis *diagnosis)
{
    struct filling array = filling_of(diagnosis);
    const struct subscript *subscript = array.subscript;
    struct loop_text loop;
    int64_t counter = 0;
    int64_t last = 0;
    if (array.filled == 0 || array.next < array.count)
        return false;
    const char *used = element_name(&array, array.index);
    if (array.filled == 1)
        sentence_add(out, _("only %s has been filled, and this line reads %s."),
                     element_name(&array, 0), used);
    else
        sentence_add(out, _("only %s to %s have been filled, and this line reads %s."),
                     element_name(&array, 0), element_name(&array, array.filled - 1), used);
    if (subscript == NULL ||
        strpbrk(or_empty(subscript->index.text), "0123456789") == subscript->index.text)
        return sentence_add(out,
                            _("Use no more elements than were stored, or fill that one first."));
    const char *index = name_shown(subscript->index.text);
    bool has_last = indexing_last_pass(subscript, &counter, &last);
    bool has_loop = find_loop(diagnosis, subscript, &loop) && array.index == array.filled;
    if (has_loop && subscript->index.count == 1 && loop_step(&loop, subscript->index.text) < 0)
        return sentence_add(out,
                            _("The loop on line %d counts %s down, and starts too high: the last "
                              "index is one less than the number of elements."),
                            loop.condition.first->line, index);
    if (subscript->loop.inclusive && subscript->index.count == 1 && array.index == array.filled &&
        (!has_last || (size_t)last == array.index))
        return sentence_add(out, _("The loop on line %u runs while %s <= %s. Did you mean <?"),
                            subscript->loop.line, index, name_shown(subscript->loop.bound.text));
    if (has_last && array.index == array.filled)
        return sentence_add(out,
                            _("The loop on line %u takes %s up to %jd, because of its limit, %s. "
                              "Check that this counts only the elements that were stored, or fill "
                              "the rest first."),
                            subscript->loop.line, index, (intmax_t)last,
                            name_shown(subscript->loop.bound.text));
    if (has_loop)
        return sentence_add(
            out,
            _("The loop on line %d runs while %s. Keep %s within the elements that were stored."),
            loop.condition.first->line, name_shown(source_quote(loop.condition)), index);
    return sentence_add(out,
                        _("Check that %s is the index that you meant, and that it has the value "
                          "that you expect here."),
                        index);
}

bool hint_skipped_element(FILE *out, const struct diagnosis *diagnosis)
{
    struct filling array = filling_of(diagnosis);
    if (array.next == array.count || type_is_pointer(array.element.type))
        return false;
    sentence_add(out, _("%s has been filled, but %s was skipped."),
                 element_name(&array, array.next), element_name(&array, array.index));
    return sentence_add(
        out, array.index == 0 ? _("The first index is 0: check which index the filling starts at.")
                              : _("Check that the code that fills the array moves its index on "
                                  "only when it stores an element."));
}

bool hint_unset_local_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    struct range whole = finding_whole(diagnosis->finding);
    struct piece piece = {"", diagnosis->declaration.type};
    if (range_holds(whole, access->address) && diagnosis->finding->call == NULL)
        piece = type_piece_at(piece.type, access->address - whole.start, access->size);
    return diagnosis->declaration.name != NULL && type_is_pointer(piece.type) &&
           sentence_add(out,
                        _("%s has no value yet, so it points nowhere in particular. Declaring a "
                          "pointer makes no room for what it points to. First point it at a "
                          "variable, or at a block from malloc; or start it as NULL."),
                        name_shown(string_format("%s%s", diagnosis->declaration.name, piece.path)));
}

static bool add_for_block(FILE *out, const struct diagnosis *diagnosis, const struct filling *array)
{
    const char *member = diagnosis->alloc != NULL ? diagnosis->alloc->allocation.member : NULL;
    if (diagnosis->finding->call != NULL || !finding_has_offset(diagnosis->finding))
        return false;
    if (array->count > 0 && array->filled == 0)
        return sentence_add(out, _("a new block holds garbage, and nothing has been stored in this "
                                   "array yet. Fill it before this line reads it."));
    return member != NULL && diagnosis->alloc->allocation.size != NULL &&
           sentence_add(out,
                        _("a new block holds garbage, and nothing has been stored in its member "
                          "%s. Set every member right after allocating it."),
                        name_shown(member));
}

/* What is left to say when no line can be blamed. */
bool hint_unset_local(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct type type = diagnosis->declaration.type;
    const char *name = object_variable_name(diagnosis);
    struct filling array = filling_of(diagnosis);
    if (finding->block.address != 0)
        return add_for_block(out, diagnosis, &array);
    if (finding->variable.storage != STORAGE_LOCAL || !type.has_entry)
        return false;
    if (finding->call != NULL && finding->evidence == EVIDENCE_USE)
        return sentence_add(
            out,
            type_is_struct(type) || type_is_array(type)
                ? _("%s looks at parts of %s that the program did not set. Clear it all with = {0} "
                    "where it is declared, and then set those that matter.")
                : _("%s reads %s before it stores in it. Give it its first value before the call."),
            diagnosis->call, name);
    if (type_is_struct(type) && diagnosis->declaration.is_cxx)
        return sentence_add(
            out, _("a member holds garbage until something sets it. Set it in every constructor, "
                   "or write {} after its name where the class declares it."));
    if (array.count > 0 && array.filled == 0) {
        sentence_add(out,
                     _("nothing has been stored in %s yet. Check that the code that should fill it "
                       "runs before this line, and really stores something."),
                     name_shown(array.name));
        if (hint_call_is(diagnosis, "strlen"))
            sentence_add(out, _("strlen gives the length of the string that is there, not the room "
                                "in the array."));
        return true;
    }
    const char *piece = subject_piece_at(diagnosis, finding->access.address, finding->access.size);
    return (type_is_struct(type) || type_is_array(type)) && finding->variable.address != 0 &&
           piece != diagnosis->declaration.name &&
           sentence_add(
               out,
               _("nothing has been stored in %s. Set it where the rest of %s gets its values."),
               name_shown(piece), name);
}

bool hint_missing_return(FILE *out, const struct diagnosis *diagnosis)
{
    return diagnosis->finding->variable.extent == EXTENT_RESULT &&
           sentence_add(
               out,
               _("every path through %s needs a return with a value. That goes for a call of "
                 "itself too: its result is not passed on unless you write return before it."),
               object_variable_name(diagnosis));
}
