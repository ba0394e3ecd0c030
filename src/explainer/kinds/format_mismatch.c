/* A conversion of printf or scanf that does not fit its argument. */
#include "base/formats.h"
#include "base/translate.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/support/names.h"

#include <inttypes.h>
#include <string.h>

static const char *number_type(const struct conversion *conversion, size_t size)
{
    if (strchr("aAeEfFgG", *conversion->letter) != NULL)
        return size == sizeof(float) ? "float" : size == sizeof(double) ? "double" : "long double";
    if (strchr("cs[", *conversion->letter) != NULL && size != sizeof(void *))
        return "char";
    if (strchr("cs[p", *conversion->letter) != NULL)
        return *conversion->letter == 'p' ? "void *" : "char *";
    return size == 1                                ? "char"
           : size == sizeof(short)                  ? "short"
           : size == sizeof(int)                    ? "int"
           : strstr(conversion->text, "ll") != NULL ? "long long"
                                                    : "long";
}

static const char *wanted_type(const struct mismatch_facts *facts)
{
    const char *format = facts->conversion;
    struct conversion conversion;
    if (facts->is_for_star)
        return "int";
    if (!(facts->scans ? format_next_scanf : format_next_printf)(&format, &conversion))
        return "char *"; /* a set that was too long to keep */
    switch (conversion.argument) {
    case ARGUMENT_STRING:
    case ARGUMENT_CHARACTERS:
        return "char *";
    case ARGUMENT_WIDE:
        return "wchar_t *";
    case ARGUMENT_POINTER:
        return "void *";
    case ARGUMENT_DOUBLE:
        return "double";
    case ARGUMENT_LONG_DOUBLE:
        return "long double";
    case ARGUMENT_TARGET:
        return string_format("%s *", number_type(&conversion, conversion.size));
    default:
        return number_type(&conversion, conversion.size);
    }
}

void describe_format_mismatch(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct mismatch_facts *facts = &diagnosis->finding->mismatch;
    const char *conversion = name_shown(facts->conversion), *type = name_shown(facts->type);
    const char *call = name_shown(diagnosis->finding->call);
    uint32_t given = facts->number - 1;
    if (facts->cause == MISMATCH_MISSING && given == 0)
        fprintf(headline, _("%s has no argument for %s: there is none after the format"), call,
                conversion);
    else if (facts->cause == MISMATCH_MISSING)
        fprintf(headline,
                ngettext("%s has no argument for %s: there is only %u after the format",
                         "%s has no argument for %s: there are only %u after the format", given),
                call, conversion, given);
    else if (facts->cause == MISMATCH_VALUE)
        fprintf(
            headline,
            _("%s of %s needs the type %s, but argument %u after the format is %s, of the type %s"),
            conversion, call, wanted_type(facts), facts->number,
            facts->given.own.sort == SORT_UNSIGNED
                ? string_format("%" PRIu64, (uint64_t)facts->value)
                : string_format("%" PRId64, facts->value),
            type);
    else
        fprintf(headline,
                _("%s of %s needs the type %s, but argument %u after the format has the type %s"),
                conversion, call, wanted_type(facts), facts->number, type);
    if (diagnosis->finding->warning)
        add_paragraph(details, facts->scans ? _("scanf goes by the format alone, so it stores the "
                                                "wrong bytes, or in the wrong place.")
                                            : _("printf goes by the format alone and converts "
                                                "nothing, so what it prints is not your value."));
}
