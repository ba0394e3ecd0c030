/* Hints about what a function was given, or was taken to return. */
#include "explainer/evidence/calls.h"
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/runtime.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* How far past a pointer's value the first access through it may lie. */
enum { POINTER_REACH = 64 };

/* The conversion whose argument the bad access went through, as "%d"; or NULL. */
static const char *conversion_at_fault(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct name conversion = finding->format.conversion;
    if (conversion.bytes == NULL ||
        (!finding->access.address_unknown &&
         finding->access.address + POINTER_REACH - finding->format.value >= 2 * POINTER_REACH))
        return NULL;
    return name_shown(conversion.bytes);
}

static bool is_number(const struct variable *variable)
{
    return variable->type != VALUE_POINTER && variable->type != VALUE_ARRAY &&
           variable->type != VALUE_NONE && !variable->in_subscript;
}

/* The one variable on the line that is no pointer, and whose value the argument may be. */
static const struct variable *number_given(const struct diagnosis *diagnosis)
{
    uintptr_t argument = diagnosis->finding->format.value;
    const struct variable *found = NULL;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++) {
        const struct value *value = &diagnosis->values[i];
        if (value->state == VALUE_UNCERTAIN || (value->state == VALUE_UNSET && value->address == 0))
            continue;
        if (!is_number(value->variable) && value->bits == argument)
            return NULL;
        if (!is_number(value->variable) || (uint32_t)value->bits != (uint32_t)argument)
            continue;
        if (found != NULL)
            return NULL;
        found = value->variable;
    }
    return found;
}

static void add_missing_ampersand(FILE *out, const char *name)
{
    fprintf(out,
            "scanf needs the address of a variable to store in, and was given the value of "
            "%s. Write &%s.",
            name, name);
}

/* Whether the line hands `name` to a function as it is. */
static bool is_bare_argument(const struct diagnosis *diagnosis, const char *name)
{
    const char *line = or_empty(diagnosis->fault->excerpt[EXCERPT_LINES / 2]);
    const char *format_end = strrchr(line, '"');
    for (const char *comma = format_end; comma != NULL; comma = strchr(comma + 1, ',')) {
        const char *word = comma + 1 + strspn(comma + 1, " \t");
        if (*comma != ',' || strncmp(word, name, strlen(name)) != 0)
            continue;
        char next = word[strlen(name) + strspn(word + strlen(name), " \t")];
        if (next == ',' || next == ')')
            return true;
    }
    return false;
}

/* The name of the number whose unset value was used, or NULL. */
static const char *unset_number(const struct diagnosis *diagnosis)
{
    const struct declaration *local = &diagnosis->declaration;
    if (local->name != NULL && local->type.has_entry &&
        is_number(&(struct variable){.type = type_value(local->type)}))
        return local->name;
    for (size_t i = 0; i < diagnosis->statement.variable_count; i++)
        if (diagnosis->values[i].state == VALUE_UNSET && is_number(diagnosis->values[i].variable) &&
            diagnosis->values[i].address == diagnosis->finding->access.address)
            return diagnosis->values[i].variable->name;
    return NULL;
}

bool hint_unset_number_scanned(FILE *out, const struct diagnosis *diagnosis)
{
    const char *name = unset_number(diagnosis);
    bool scans = false;
    for (size_t i = 0; i < LINE_CALLEES; i++)
        scans |= name_is_in(diagnosis->statement.callees[i], SCANNERS);
    if (!scans || name == NULL || !is_bare_argument(diagnosis, name))
        return false;
    add_missing_ampersand(out, name_shown(name));
    return true;
}

bool hint_number_scanned(FILE *out, const struct diagnosis *diagnosis)
{
    const struct variable *number = number_given(diagnosis);
    if (conversion_at_fault(diagnosis) == NULL || !diagnosis->finding->format.scans ||
        number == NULL || !is_bare_argument(diagnosis, number->name))
        return false;
    add_missing_ampersand(out, name_shown(number->name));
    return true;
}

/* The %s of a printf that the bad access went through; or NULL. */
static const char *string_conversion_at_fault(const struct diagnosis *diagnosis)
{
    const char *conversion = conversion_at_fault(diagnosis);
    bool prints = conversion != NULL && !diagnosis->finding->format.scans;
    return prints && conversion[strlen(conversion) - 1] == 's' ? conversion : NULL;
}

bool hint_wrong_format(FILE *out, const struct diagnosis *diagnosis)
{
    const char *conversion = string_conversion_at_fault(diagnosis);
    if (conversion == NULL)
        return false;
    fprintf(
        out,
        "%s needs the address of a string, and argument %" PRIu32 " after the format is not "
        "one. Check that there is an argument of the right type for each %%, in the same order.",
        conversion, diagnosis->finding->format.argument);
    return true;
}

bool hint_number_printed(FILE *out, const struct diagnosis *diagnosis)
{
    const char *conversion = string_conversion_at_fault(diagnosis);
    const struct variable *number = number_given(diagnosis);
    if (conversion == NULL || number == NULL)
        return false;
    bool is_character = number->type == VALUE_CHARACTER;
    fprintf(out, "%s needs the address of a string, but %s is %s. Print it with %s.", conversion,
            name_shown(number->name), is_character ? "one character" : "a number",
            is_character                 ? "%c"
            : number->size > sizeof(int) ? (number->type == VALUE_UNSIGNED ? "%lu" : "%ld")
                                         : (number->type == VALUE_UNSIGNED ? "%u" : "%d"));
    return true;
}

bool hint_character_as_string(FILE *out, const struct diagnosis *diagnosis)
{
    uintptr_t address = diagnosis->finding->access.address;
    bool compares = hint_call_is(diagnosis, "strcmp strncmp strcasecmp");
    if (address > '~' || !isprint((int)address) || !hint_call_is(diagnosis, TAKE_STRINGS))
        return false;
    fprintf(out,
            "%s needs a string, and was given the one character '%c'. A string is a whole array "
            "of char, or text in double quotes.%s",
            diagnosis->call, (int)address, compares ? " Compare single characters with ==." : "");
    return true;
}

bool hint_missing_argument(FILE *out, const struct diagnosis *diagnosis)
{
    const struct surroundings *process = &question.surroundings;
    for (size_t i = 0; i < diagnosis->statement.subscript_count; i++) {
        const struct subscript *subscript = &diagnosis->statement.subscripts[i];
        struct value array = value_read(&subscript->array);
        int64_t index = 0;
        if (process->arguments == NULL || !value_points_to(&array, (uintptr_t)process->arguments) ||
            !indexing_read(&subscript->index, &index) || index < process->argument_count)
            continue;
        fprintf(out, "this line uses %s[%" PRId64 "], but the program was started with ",
                name_shown(subscript->array.name), index);
        if (process->argument_count <= 1)
            fputs("no arguments.", out);
        else
            fprintf(out, "only %zu argument%s.", COUNTED(process->argument_count - 1));
        fprintf(out, " Check that argc > %" PRId64 " first.", index);
        return true;
    }
    return false;
}

bool hint_missing_include(FILE *out, const struct diagnosis *diagnosis)
{
    const struct access *access = &diagnosis->finding->access;
    const char *function = name_shown(diagnosis->statement.undeclared);
    intptr_t address = (intptr_t)access->address;
    if (function[0] == '\0' || access->address_unknown || address < INT32_MIN ||
        address > UINT32_MAX)
        return false;
    fprintf(out,
            "%s was not declared, so the compiler took it to return an int, which cut its "
            "pointer in half. Add the #include that declares it: man 3 %s names it, if the "
            "function is not your own.",
            function, function);
    return true;
}

bool hint_missing_init(FILE *out, const struct diagnosis *diagnosis)
{
    static const char *const families[] = {"pthread_mutex_", "pthread_rwlock_", "pthread_cond_",
                                           "sem_"};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (strncmp(diagnosis->call, families[i], strlen(families[i])) == 0) {
            fprintf(out,
                    "having the memory for it is not enough. Call %sinit on it, once, before "
                    "its first use.",
                    families[i]);
            return true;
        }
    }
    return false;
}

bool hint_missing_null(FILE *out, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    /* Any other finding of theirs is about a string. */
    bool is_list =
        finding->evidence == EVIDENCE_USE ||
        (finding->evidence == EVIDENCE_ACCESS && finding->kind != KIND_UNINITIALIZED_READ &&
         finding->access.size % sizeof(char *) == 0);
    if (!is_list ||
        !hint_call_is(diagnosis, "execv execvp execve execvpe posix_spawn posix_spawnp"))
        return false;
    fprintf(out,
            "%s reads the list of arguments until it meets NULL. Store NULL after the last one, "
            "and leave room for it.",
            diagnosis->call);
    return true;
}
