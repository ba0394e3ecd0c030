/* Hints about what a function was given, or was taken to return. */
#include "explainer/evidence/calls.h"
#include "explainer/evidence/indexing.h"
#include "explainer/hints/hinters.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* How far from an argument the first access through it may lie. */
enum { ARGUMENT_REACH = 64 };

/* The conversion whose argument the bad access went through, as "%d"; or NULL. */
static const char *conversion_at_fault(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    struct name conversion = finding->format.conversion;
    if (conversion.bytes == NULL ||
        (!finding->access.address_unknown &&
         finding->access.address + ARGUMENT_REACH - finding->format.value >= 2 * ARGUMENT_REACH))
        return NULL;
    return name_shown(conversion.bytes);
}

/* The argument itself; all zero if the source does not show it. */
static struct argument argument_at_fault(const struct diagnosis *diagnosis)
{
    size_t index = diagnosis->finding->format.argument - 1;
    bool is_shown = conversion_at_fault(diagnosis) != NULL && index < LINE_ARGUMENTS &&
                    diagnosis->statement.formatter == string_keep(diagnosis->call);
    return is_shown ? diagnosis->statement.arguments[index] : (struct argument){0};
}

static bool is_number(struct type type)
{
    return type_value(type) != VALUE_NONE && !type_is_pointer(type) && !type_is_array(type);
}

static bool add_missing_ampersand(FILE *out, const struct diagnosis *diagnosis,
                                  struct argument argument)
{
    const char *text = name_shown(argument.text);
    return libc_has_role(diagnosis->statement.formatter, LIBC_SCAN_FORMAT) &&
           is_number(argument.type) &&
           sentence_add(out,
                        _("%s needs the address of a variable to store in, and was given the value "
                          "of %s. Write &%s."),
                        diagnosis->statement.formatter, text, text);
}

bool hint_unset_number_scanned(FILE *out, const struct diagnosis *diagnosis)
{
    for (size_t i = 0; i < LINE_ARGUMENTS; i++)
        if (add_missing_ampersand(out, diagnosis, diagnosis->statement.arguments[i]))
            return true;
    return false;
}

bool hint_number_scanned(FILE *out, const struct diagnosis *diagnosis)
{
    const struct format_facts *format = &diagnosis->finding->format;
    struct argument argument = argument_at_fault(diagnosis);
    const char *conversion = conversion_at_fault(diagnosis);
    if (conversion == NULL || !format->scans)
        return false;
    if (is_number(argument.type) && strpbrk(conversion, "s[") != NULL)
        return sentence_add(
            out,
            _("%s stores a whole word, so it needs an array of char, and %s is only one value."),
            conversion, name_shown(argument.text));
    if (type_value(argument.type) != VALUE_NONE)
        return add_missing_ampersand(out, diagnosis, argument);
    return diagnosis->finding->kind == KIND_WILD_ACCESS && format->value <= INT32_MAX &&
           diagnosis->datum.module == NULL &&
           sentence_add(out,
                        _("%s needs an address to store at, and was given %zu, which looks like an "
                          "ordinary number. Is an & missing?"),
                        diagnosis->call, (size_t)format->value);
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
    return conversion != NULL &&
           type_element(argument_at_fault(diagnosis).type).class != ELEMENT_CHARACTER &&
           sentence_add(out,
                        _("%s needs the address of a string, and argument %u after the format is "
                          "not one. Check that there is an argument of the right type for each %%, "
                          "in the same order."),
                        conversion, diagnosis->finding->format.argument);
}

bool hint_number_printed(FILE *out, const struct diagnosis *diagnosis)
{
    const char *conversion = string_conversion_at_fault(diagnosis);
    struct argument argument = argument_at_fault(diagnosis);
    enum value_type type = type_value(argument.type);
    if (conversion == NULL || !is_number(argument.type) || type == VALUE_REAL)
        return false;
    const char *whole = type_size(argument.type) > sizeof(int)
                            ? (type == VALUE_UNSIGNED ? "%lu" : "%ld")
                            : (type == VALUE_UNSIGNED ? "%u" : "%d");
    return sentence_add(
        out,
        type == VALUE_CHARACTER
            ? _("%s needs the address of a string, but %s is one character. Print it with %s.")
            : _("%s needs the address of a string, but %s is a number. Print it with %s."),
        conversion, name_shown(argument.text), type == VALUE_CHARACTER ? "%c" : whole);
}

bool hint_character_as_string(FILE *out, const struct diagnosis *diagnosis)
{
    uintptr_t address = diagnosis->finding->access.address;
    /* A member of a NULL pointer has a small address too. */
    if (address > '~' || !isprint((int)address) || !calls_take_only_strings(diagnosis->call) ||
        hint_line_has(diagnosis, "->"))
        return false;
    sentence_add(out,
                 _("%s needs a string, and was given the one character '%c'. A string is a whole "
                   "array of char, or text in double quotes."),
                 diagnosis->call, (int)address);
    if (libc_has_trait(diagnosis->call, LIBC_COMPARES))
        sentence_add(out, _("Compare single characters with ==."));
    return true;
}

/* Rebuilt code's main gets a copy of argv, so it is known by its first word. */
static bool is_argv(uintptr_t array)
{
    uintptr_t words[2];
    return memory_read(&words[0], array, sizeof *words) &&
           memory_read(&words[1], (uintptr_t)question.surroundings.arguments, sizeof *words) &&
           words[0] == words[1];
}

bool hint_missing_argument(FILE *out, const struct diagnosis *diagnosis)
{
    const struct surroundings *process = &question.surroundings;
    for (size_t i = 0; i < diagnosis->statement.subscript_count; i++) {
        const struct subscript *subscript = &diagnosis->statement.subscripts[i];
        struct value array = value_read(&subscript->array);
        int64_t index = 0;
        if (array.state != VALUE_KNOWN || !is_argv(array.bits) ||
            !indexing_read(&subscript->index, &index) || index < process->argument_count)
            continue;
        const char *word =
            string_format("%s[%" PRId64 "]", name_shown(subscript->array.name), index);
        size_t given = (size_t)process->argument_count - 1;
        if (process->argument_count <= 1)
            sentence_add(
                out, _("this line uses %s, but the program was started with no arguments."), word);
        else
            sentence_add(
                out,
                ngettext("this line uses %s, but the program was started with only %zu argument.",
                         "this line uses %s, but the program was started with only %zu arguments.",
                         given),
                word, given);
        return sentence_add(out, _("Check that argc > %zu first."), (size_t)index);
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
    return sentence_add(out,
                        _("%s was not declared, so the compiler took it to return an int, which "
                          "cut its pointer in half. Add the #include that declares it: man 3 %s "
                          "names it, if the function is not your own."),
                        function, function);
}

bool hint_missing_init(FILE *out, const struct diagnosis *diagnosis)
{
    static const char *const families[] = {"pthread_mutex_", "pthread_rwlock_", "pthread_cond_",
                                           "sem_"};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (starts_with(diagnosis->call, families[i]))
            return sentence_add(out,
                                _("having the memory for it is not enough. Call %s on it, once, "
                                  "before its first use."),
                                string_format("%sinit", families[i]));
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
    return sentence_add(out,
                        _("%s reads the list of arguments until it meets NULL. Store NULL after "
                          "the last one, and leave room for it."),
                        diagnosis->call);
}
