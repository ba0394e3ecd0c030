/* Hints about a pointer that never held what the program took it to hold. */
#include "explainer/evidence/calls.h"
#include "explainer/evidence/frames.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/source/passing.h"

/* How many callers are searched for the variable that a bad pointer came from, and how many cells
 * of an array for the one that was taken for a pointer. */
enum { CALLERS_SEARCHED = 4, CELLS_SEARCHED = 64 };

/* The values of a pointer that the bad access may have gone through. libc's string functions round
 * an address down. */
static struct range pointers_at_fault(const struct diagnosis *diagnosis)
{
    enum { ROUNDING = 64 };
    uintptr_t address = diagnosis->finding->access.address;
    return (struct range){address - min_size(address, POINTER_REACH),
                          address + (diagnosis->call[0] != '\0' ? ROUNDING : 1)};
}

bool hint_failed_mapping(FILE *out, const struct diagnosis *diagnosis)
{
    for (size_t i = 0; i < LINE_VARIABLES; i++)
        if (value_points_to(&diagnosis->values[i], UINTPTR_MAX) &&
            !diagnosis->values[i].variable->only_tested)
            return sentence_add(out,
                                _("%s holds (void *)-1, which is what mmap and shmat return when "
                                  "they fail. Compare the result with MAP_FAILED, not with NULL; "
                                  "perror says what went wrong."),
                                name_shown(diagnosis->values[i].variable->name));
    return false;
}

static bool has_function(const struct stack *stack, const char *function)
{
    for (size_t i = 0; stack != NULL && i < stack->count; i++)
        if (stack->locations[i].function == function)
            return true;
    return false;
}

/* Whether the pointer still has the value that it had before some call was to change it. */
static bool is_out_of_date(const struct diagnosis *diagnosis, const struct value *value)
{
    const struct finding *finding = diagnosis->finding;
    if (value->variable->type != VALUE_POINTER || value->variable->only_tested)
        return false;
    if (finding->kind == KIND_NULL_DEREFERENCE)
        return value_points_to(value, 0);
    return finding->block.freed ? value_points_to(value, finding->block.address)
                                : value->state == VALUE_UNSET;
}

bool hint_assigned_in_copy(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *fault = diagnosis->fault;
    for (size_t i = 0; fault != NULL && fault->backtrace != NULL && i < CALLERS_SEARCHED &&
                       fault->lead + i < fault->count;
         i++) {
        struct stack caller = *fault;
        struct statement statement = {0};
        struct scope scope;
        caller.lead += i;
        const struct token *end = frames_token(fault, caller.lead, &scope);
        stack_read_statement(&caller, (struct running){0}, &statement);
        for (size_t j = 0; end != NULL && j < statement.variable_count; j++) {
            struct value value = value_read(&statement.variables[j]);
            if (!is_out_of_date(diagnosis, &value))
                continue;
            /* An unset pointer may be found as it is passed. */
            while (value.state == VALUE_UNSET && i == 0 && !token_ends_statement(end))
                end++;
            struct passing passing = passing_to_assigner(&scope, end, value.variable->name);
            if (passing.function == NULL || (diagnosis->finding->block.freed &&
                                             !has_function(diagnosis->release, passing.function)))
                continue;
            const char *function = name_shown(passing.function);
            const char *name = name_shown(value.variable->name);
            sentence_add(out,
                         _("line %u gives %s only a copy of %s. %s assigns to its parameter %s on "
                           "line %u, which does not change the caller's variable."),
                         passing.line, function, name, function, name_shown(passing.parameter),
                         passing.assigned_at);
            return sentence_add(out,
                                _("Return the new pointer and store it in %s, or pass &%s and "
                                  "assign through that."),
                                name, name);
        }
    }
    return false;
}

/* Where the line's only NULL variable got its value; or NULL. */
static const struct token *origin_of_null(const struct diagnosis *diagnosis, const char **name,
                                          bool *is_sure)
{
    struct scope scope;
    size_t count = 0;
    for (size_t i = 0; i < LINE_VARIABLES; i++) {
        if (value_points_to(&diagnosis->values[i], 0) &&
            !diagnosis->values[i].variable->only_tested) {
            *name = diagnosis->values[i].variable->name;
            count++;
        }
    }
    const struct token *end =
        count == 1 ? frames_token(diagnosis->fault, diagnosis->fault->lead, &scope) : NULL;
    if (end == NULL)
        return NULL;
    const struct variable *variable =
        variables_named(frames_variables(diagnosis->fault, diagnosis->fault->lead), *name);
    while (!token_ends_statement(end - 1))
        end--;
    return variable != NULL && variable->is_local
               ? passing_last_value(&scope, end + token_is(end, "while for") * 2, *name, is_sure)
               : NULL;
}

bool hint_null_result(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = NULL;
    bool is_sure = false;
    const struct token *call = origin_of_null(diagnosis, &name, &is_sure);
    return call != NULL && is_sure && call->class == TOKEN_WORD && token_opens(call + 1, "(") &&
           token_is(token_skip(call + 1), "; ,") &&
           sentence_add(out,
                        _("%s is NULL because %s returned NULL on line %d. Check for NULL before "
                          "using the result, or find out why it had nothing to return."),
                        name_shown(name), name_shown(source_word(call)), call->line);
}

bool hint_end_of_list(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = NULL;
    bool is_sure = false;
    const struct token *step = origin_of_null(diagnosis, &name, &is_sure);
    if (step == NULL || !token_is(step, name) || !token_is(step + 1, "->") ||
        !token_is(step + 3, "; , )"))
        return false;
    sentence_add(out,
                 _("line %d moves %s along the list, and it is NULL after the last node, or if the "
                   "list is empty."),
                 step->line, name_shown(name));
    return sentence_add(out, _("Test %s != NULL before each use of ->, and first in a condition."),
                        name_shown(name));
}

bool hint_received_pointer(FILE *out, const struct diagnosis *diagnosis)
{
    const struct stack *fault = diagnosis->fault;
    for (size_t i = 0; fault != NULL && i < CALLERS_SEARCHED && fault->lead + i < fault->count;
         i++) {
        struct scope scope;
        const struct token *end = frames_token(fault, fault->lead + i, &scope);
        struct variables variables = frames_variables(fault, fault->lead + i);
        for (const struct variable *each = variables.each;
             end != NULL && each < variables.each + variables.count; each++) {
            const char *pointer = frames_find_pointer(each, pointers_at_fault(diagnosis));
            struct passing passing = pointer != NULL && pointer != each->name
                                         ? passing_to_reader(&scope, end, each->name)
                                         : (struct passing){0};
            if (passing.function != NULL)
                return sentence_add(
                    out,
                    _("%s on line %u filled in the pointer %s, but an address means nothing "
                      "outside the process that made it. Send or save the data that it points to, "
                      "as with an array in the struct."),
                    passing.function, passing.line, name_shown(pointer));
        }
    }
    return false;
}

bool hint_comparator_of_pointers(FILE *out, const struct diagnosis *diagnosis)
{
    const char *sorter = calls_sorter_of(diagnosis->fault);
    struct range array = finding_whole(diagnosis->finding);
    struct element element =
        sorter != NULL ? frames_element_at(diagnosis->fault, array.start) : (struct element){0};
    const char *type = name_shown(element.name);
    return type_is_pointer(element.type) && type[0] != '\0' &&
           sentence_add(
               out,
               _("%s gives this function pointers to the elements, and each element is itself a "
                 "%s. Read it from the parameter first, as in *(%s const *)parameter."),
               sorter, type, type);
}

/* Whether the bad address was read from one of the cells there. */
static bool holds_bad_address(const struct diagnosis *diagnosis, uintptr_t start, size_t cells)
{
    uintptr_t cell = 0;
    for (size_t i = 0; i < cells && memory_read(&cell, start + i * sizeof cell, sizeof cell); i++)
        if (diagnosis->finding->access.address_unknown ||
            range_holds(pointers_at_fault(diagnosis), cell))
            return true;
    return false;
}

bool hint_no_pointers_there(FILE *out, const struct diagnosis *diagnosis)
{
    const char *sorter = calls_sorter_of(diagnosis->fault);
    struct variables variables = diagnosis->fault != NULL
                                     ? frames_variables(diagnosis->fault, diagnosis->fault->lead)
                                     : (struct variables){0};
    for (const struct variable *each = variables.each; each < variables.each + variables.count;
         each++) {
        struct value value = value_read(each);
        if (each->type != VALUE_POINTER || value.state != VALUE_KNOWN ||
            (sorter == NULL && !type_is_pointer(each->element.type)))
            continue;
        struct element element = frames_element_at(diagnosis->fault, value.bits);
        struct type cell =
            element.class == ELEMENT_ROW ? type_innermost_element(element.type).type : element.type;
        struct type first = sorter != NULL ? type_piece_at(cell, 0, 1).type : cell;
        if (type_value(first) == VALUE_NONE || type_is_pointer(first) ||
            !holds_bad_address(diagnosis, value.bits, sorter != NULL ? 1 : CELLS_SEARCHED))
            continue;
        const char *name = name_shown(each->name);
        const char *type = name_shown(type_spelling(cell));
        sentence_add(out,
                     _("%s points into an array that holds each %s itself, and no pointers, but "
                       "this line read a pointer from there."),
                     name, type);
        if (sorter != NULL)
            return sentence_add(out,
                                _("%s passes the address of an element, so cast it to const %s *."),
                                sorter, type);
        const char *lengths = strchr(or_empty(element.name), '[');
        return element.class != ELEMENT_ROW ||
               sentence_add(
                   out,
                   _("A table cannot be used as %s **: declare a parameter for it as %s %s[]%s."),
                   type, type, name, lengths != NULL ? lengths : "[...]");
    }
    return false;
}

bool hint_temporary_ended(FILE *out, const struct diagnosis *diagnosis)
{
    if (!diagnosis_is_of_temporary(diagnosis))
        return false;
    struct variables variables = frames_variables(diagnosis->fault, diagnosis->fault->lead);
    sentence_add(out, _("a temporary, such as the result of a call, ends with its statement."));
    for (const struct variable *each = variables.each; each < variables.each + variables.count;
         each++) {
        if (each->is_local &&
            frames_find_pointer(each, finding_whole(diagnosis->finding)) != NULL) {
            sentence_add(
                out, _("%s, declared at %s, still refers to it."), name_shown(each->name),
                string_format("%s:%d", words_path(lead_of(diagnosis->fault)->file), each->line));
            break;
        }
    }
    return sentence_add(
        out,
        _("Keep the object itself in a variable, not a view, a reference or a pointer into it."));
}
