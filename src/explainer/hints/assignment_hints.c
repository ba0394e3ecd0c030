/* Hints about why a local has no value, from the lines that could have given it one. A first value
 * is advised only where that is the fix: elsewhere it hides the warning and keeps the mistake. */
#include "explainer/evidence/assignments.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/objects.h"

#define BIT(number) (1u << (number))

/* Sets of sorts and of orders. */
enum {
    UPDATES = BIT(ASSIGNS_SUM) | BIT(ASSIGNS_PRODUCT) | BIT(ASSIGNS_EXTREME),
    STARTS = BIT(ASSIGNS_VALUE) | BIT(ASSIGNS_CONSTANT) | BIT(ASSIGNS_INPUT) |
             BIT(ASSIGNS_BY_CALL) | BIT(ASSIGNS_BY_POINTER),
    BEFORE = BIT(ORDER_MAYBE_BEFORE) | BIT(ORDER_SURELY_BEFORE),
    REACHING = BEFORE | BIT(ORDER_EARLIER_PASS),
    ANYWHERE = REACHING | BIT(ORDER_NEVER_BEFORE),
};

static bool is_among(const struct assignment *assignment, unsigned sorts, unsigned orders)
{
    return assignment->sort <= ASSIGNS_BY_POINTER && assignment->order <= ORDER_SURELY_BEFORE &&
           (sorts & BIT(assignment->sort)) != 0 && (orders & BIT(assignment->order)) != 0;
}

static const struct assignment *first_of(struct assignments all, unsigned sorts, unsigned orders)
{
    for (size_t i = 0; i < all.count; i++)
        if (is_among(&all.each[i], sorts, orders))
            return &all.each[i];
    return NULL;
}

/* Nothing is known of a variable that has pieces, unless none of them is set. */
static struct assignments of_whole_local(const struct diagnosis *diagnosis)
{
    const struct variable_facts *variable = &diagnosis->finding->variable;
    struct type type = diagnosis->declaration.type;
    bool is_whole =
        variable->address != 0
            ? values_were_never_set(variable->address, min_size(variable->size, 4 * KIB))
            : !type_is_array(type) && !type_is_struct(type);
    /* A constructor, or a function of libc, has its own hint. */
    if (type_is_struct(type) && (diagnosis->declaration.is_cxx || diagnosis->finding->call != NULL))
        is_whole = false;
    return is_whole ? assignments_of(diagnosis) : (struct assignments){0};
}

static bool is_number(const struct diagnosis *diagnosis)
{
    struct type type = diagnosis->declaration.type;
    return !type_is_array(type) && !type_is_struct(type) && !type_is_pointer(type);
}

bool hint_unchecked_input(FILE *out, const struct diagnosis *diagnosis)
{
    const struct assignment *call = assignments_last_call(of_whole_local(diagnosis));
    const char *name = object_variable_name(diagnosis);
    if (call == NULL || call->sort != ASSIGNS_INPUT)
        return false;
    bool is_stream = libc_find(call->callee) == NULL;
    sentence_add(out, _("%s on line %u stored nothing in %s."),
                 is_stream ? ">>" : name_shown(call->callee), call->line, name);
    sentence_add(out, _("That happens when the input has ended, or is not of the expected form."));
    return sentence_add(out, is_stream ? _("Test the read, as in if (cin >> ...).")
                             : strcmp(call->callee, "fgets") == 0
                                 ? _("Check that it does not return NULL.")
                                 : _("Check what it returns."));
}

bool hint_narrow_conversion(FILE *out, const struct diagnosis *diagnosis)
{
    enum { HALF = sizeof(uint32_t) };
    const struct variable_facts *variable = &diagnosis->finding->variable;
    const struct assignment *call = assignments_last_call(assignments_of(diagnosis));
    enum value_type type = type_value(diagnosis->declaration.type);
    return call != NULL && libc_has_role(call->callee, LIBC_SCAN_FORMAT) && is_number(diagnosis) &&
           variable->size == 2 * HALF && !values_were_never_set(variable->address, HALF) &&
           sentence_add(out,
                        _("%s on line %u filled only half of %s. Use the conversion for %s, %s."),
                        name_shown(call->callee), call->line, object_variable_name(diagnosis),
                        name_shown(diagnosis->declaration.spelling),
                        type == VALUE_REAL       ? "%lf"
                        : type == VALUE_UNSIGNED ? "%lu"
                                                 : "%ld");
}

bool hint_needs_first_value(FILE *out, const struct diagnosis *diagnosis)
{
    struct assignments all = of_whole_local(diagnosis);
    const char *name = object_variable_name(diagnosis);
    const struct assignment *update = first_of(all, UPDATES, REACHING);
    /* Outside a loop, an update of the line at fault does not reach itself. */
    for (size_t i = 0; i < all.count; i++)
        if (is_among(&all.each[i], UPDATES, ANYWHERE) && all.each[i].line == all.each[i].use_line)
            update = &all.each[i];
    if (update == NULL || !is_number(diagnosis) || first_of(all, STARTS, BEFORE) != NULL ||
        first_of(all, BIT(ASSIGNS_INPUT), ANYWHERE) != NULL)
        return false;
    if (update->sort == ASSIGNS_EXTREME)
        return sentence_add(out,
                            _("%s keeps the largest or the smallest value so far, on line %u, but "
                              "it has nothing to be compared with the first time. Start it with "
                              "the first of the values. For an int, INT_MIN also starts a largest, "
                              "and INT_MAX a smallest."),
                            name, update->line);
    return sentence_add(
        out,
        first_of(all, BIT(ASSIGNS_SUM), ANYWHERE) == NULL
            ? _("line %u multiplies %s, but a local variable starts as garbage. Set it to 1 before "
                "the multiplying starts.")
            : _("line %u counts or adds up in %s, but a local variable starts as garbage, not as "
                "0. Give it its first value, usually 0, before the counting starts."),
        update->line, name);
}

bool hint_set_later(FILE *out, const struct diagnosis *diagnosis)
{
    struct assignments all = of_whole_local(diagnosis);
    const char *name = object_variable_name(diagnosis);
    const struct assignment *next = first_of(all, STARTS, BIT(ORDER_EARLIER_PASS));
    if (first_of(all, STARTS, BEFORE) != NULL)
        return false;
    if (next != NULL && next->sort == ASSIGNS_INPUT)
        return sentence_add(
            out,
            _("%s gets its value from the input on line %u, but on the first pass "
              "of the loop this use comes before that. Make the loop read first and "
              "test afterwards."),
            name, next->line);
    if (next != NULL && !type_is_array(diagnosis->declaration.type))
        return sentence_add(
            out,
            _("%s is set on line %u, but on the first pass of the loop that line has not run yet. "
              "Set it before it is used, or give it a value for the first pass before the loop."),
            name, next->line);
    for (size_t i = 0; i < all.count; i++)
        if (is_among(&all.each[i], STARTS, ANYWHERE) && all.each[i].line > all.each[i].use_line)
            return sentence_add(out,
                                _("%s gets its value only later, on line %u. Lines run in order, "
                                  "so that one has to come before this use."),
                                name, all.each[i].line);
    return false;
}

/* "14", or "12, 14 and 16". */
static const char *lines_of(struct assignments all, unsigned orders, size_t *count)
{
    const char *list = NULL;
    uint32_t last = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (!is_among(&all.each[i], STARTS, orders) || all.each[i].line == last)
            continue;
        if (last != 0)
            list = list != NULL ? string_format("%s, %u", list, last) : string_format("%u", last);
        last = all.each[i].line;
        ++*count;
    }
    return list != NULL ? string_format(_("%s and %u"), list, last) : string_format("%u", last);
}

bool hint_missing_case(FILE *out, const struct diagnosis *diagnosis)
{
    struct assignments all = of_whole_local(diagnosis);
    const char *name = object_variable_name(diagnosis);
    const struct assignment *call = assignments_last_call(all);
    if (call != NULL)
        return sentence_add(
            out,
            _("%s was given the address of %s on line %u, but stored nothing there. Check that "
              "each path through it does, or test what it returns."),
            name_shown(call->callee), name, call->line);
    unsigned orders = first_of(all, STARTS, BEFORE) != NULL ? REACHING : ANYWHERE;
    size_t count = 0;
    const char *lines = lines_of(all, orders, &count);
    if (count == 0 || first_of(all, BIT(ASSIGNS_BY_POINTER), orders) != NULL ||
        first_of(all, STARTS, BIT(ORDER_SURELY_BEFORE)) != NULL)
        return false;
    /* A call may have run and stored nothing, and in memory, a copy of an unset value is unset. */
    if (diagnosis->finding->variable.address != 0 &&
        first_of(all, STARTS & ~BIT(ASSIGNS_CONSTANT), orders) != NULL)
        sentence_add(out,
                     ngettext("only line %2$s could have set %1$s, and it did not.",
                              "only lines %2$s could have set %1$s, and none of them did.", count),
                     name, lines);
    else
        sentence_add(out,
                     ngettext("before this use, %s is set only on line %s, which did not run.",
                              "before this use, %s is set only on lines %s, and none of them ran.",
                              count),
                     name, lines);
    if (count == 1 && first_of(all, BIT(ASSIGNS_CONSTANT), orders) != NULL)
        return sentence_add(out, _("Give it the value for the other case where it is declared."));
    return sentence_add(out,
                        _("A case is missing: check the conditions that lead there, and decide "
                          "what %s should be when they are false."),
                        name);
}

bool hint_never_set(FILE *out, const struct diagnosis *diagnosis)
{
    struct assignments all = of_whole_local(diagnosis);
    const char *name = object_variable_name(diagnosis);
    if (!all.known || first_of(all, STARTS, ANYWHERE) != NULL || !is_number(diagnosis))
        return false;
    const char *user = lead_of(diagnosis->fault)->function;
    if (diagnosis->finding->variable.address != 0 &&
        user != lead_of(diagnosis->declaration.stack)->function)
        return sentence_add(out,
                            _("%s reads %s through a pointer before anything has been stored in "
                              "it. Give it its first value before the call, or in that function."),
                            name_shown(user), name);
    return sentence_add(out,
                        _("no line gives %s a value, and a local variable starts as garbage. Is an "
                          "assignment or a read missing, or was another variable meant?"),
                        name);
}
