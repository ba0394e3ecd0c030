/* Compares a format with the types that the compiler saw. What works on this platform passes. */
#include "base/formats.h"
#include "base/options.h"
#include "base/pages.h"
#include "protocol/suppressions.h"
#include "runtime/libc/checks.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/undefined/undefined.h"
#include "runtime/report/report.h"

#include <limits.h>
#include <string.h>

struct comparison {
    const struct rebuilt_format *site;
    va_list values;
    bool depends_on_values;
    bool is_lost; /* an argument of an unknown sort may stand for several */
    struct mismatch_facts facts;
};

static bool is_integer(struct rebuilt_type type)
{
    return type.sort == SORT_SIGNED || type.sort == SORT_UNSIGNED;
}

static bool has_letter(const struct conversion *conversion, const char *letters)
{
    while (*letters != '\0' && *letters != *conversion->letter)
        letters++;
    return *letters != '\0';
}

/* A missing & on an integer is left to the crash that follows, whose report has its value. */
static bool target_fits(const struct conversion *conversion, const struct rebuilt_argument *given)
{
    struct rebuilt_type target = given->target;
    if (given->own.sort != SORT_POINTER)
        return is_integer(given->own);
    if (target.size == 0 || conversion->argument == ARGUMENT_CHARACTERS ||
        conversion->argument == ARGUMENT_WIDE)
        return true;
    if (conversion->argument == ARGUMENT_STRING)
        return target.size == 1;
    return target.size == conversion->size &&
           (target.sort == SORT_REAL) == has_letter(conversion, "aAeEfFgG");
}

/* So is a char for %s. */
static bool printed_fits(const struct conversion *conversion, struct rebuilt_type given)
{
    switch (conversion->argument) {
    case ARGUMENT_DOUBLE:
        return given.sort == SORT_REAL && given.size <= sizeof(double);
    case ARGUMENT_LONG_DOUBLE:
        return given.sort == SORT_REAL && given.size == sizeof(long double);
    case ARGUMENT_INT:
        return is_integer(given);
    case ARGUMENT_STRING:
    case ARGUMENT_WIDE:
        return given.sort == SORT_POINTER ||
               (is_integer(given) && (given.size == sizeof(void *) || given.size == 1));
    default:
        return given.sort == SORT_POINTER || is_integer(given);
    }
}

static enum mismatch_cause judge_value(struct comparison *comparison,
                                       const struct conversion *conversion)
{
    int64_t value = comparison->facts.value;
    bool is_long = comparison->facts.given.own.size == sizeof(long);
    bool is_signed = has_letter(conversion, "di");
    bool fits = true;
    if (is_long && conversion->argument == ARGUMENT_STRING)
        fits = value == 0 || pages_readable((uintptr_t)value);
    else if (is_long && conversion->size == sizeof(int) && has_letter(conversion, "diouxX"))
        fits = value >= INT_MIN && value <= (is_signed ? (int64_t)INT_MAX : UINT_MAX);
    else if (!is_long && conversion->size == sizeof(long) && is_signed)
        fits = value >= 0;
    else
        return MISMATCH_NONE;
    comparison->depends_on_values = true;
    return fits                                      ? MISMATCH_NONE
           : conversion->argument == ARGUMENT_STRING ? MISMATCH_TYPE
                                                     : MISMATCH_VALUE;
}

static const struct rebuilt_argument *arguments_of(const struct rebuilt_format *site)
{
    return (const struct rebuilt_argument *)(site + 1);
}

static enum mismatch_cause judge_next(struct comparison *comparison,
                                      const struct conversion *conversion)
{
    struct mismatch_facts *facts = &comparison->facts;
    facts->number = conversion->position > 0 ? conversion->position : facts->number + 1;
    if (facts->number > comparison->site->count)
        return MISMATCH_MISSING;
    facts->given = arguments_of(comparison->site)[facts->number - 1];
    facts->value = facts->given.has_value ? va_arg(comparison->values, long) : 0;
    comparison->is_lost = facts->given.own.sort == SORT_UNKNOWN;
    if (comparison->is_lost)
        return MISMATCH_NONE;
    bool stores = facts->scans || conversion->argument == ARGUMENT_TARGET;
    if (!(stores ? target_fits(conversion, &facts->given)
                 : printed_fits(conversion, facts->given.own)))
        return MISMATCH_TYPE;
    return facts->given.has_value && !stores ? judge_value(comparison, conversion) : MISMATCH_NONE;
}

/* Stops at the first that does not fit, with `conversion` at it. */
static void compare(struct comparison *comparison, const char *format,
                    struct conversion *conversion)
{
    static const struct conversion star = {ARGUMENT_INT, .letter = "*"};
    struct mismatch_facts *facts = &comparison->facts;
    while ((facts->scans ? format_next_scanf : format_next_printf)(&format, conversion)) {
        int stars = conversion->star_width + conversion->star_precision;
        for (int i = 0; i < stars + (conversion->argument != ARGUMENT_NONE); i++) {
            facts->is_for_star = i < stars;
            facts->cause = judge_next(comparison, facts->is_for_star ? &star : conversion);
            if (facts->cause != MISMATCH_NONE || comparison->is_lost)
                return;
        }
    }
}

static COLD void report_mismatch(const struct comparison *comparison,
                                 const struct conversion *conversion)
{
    const struct rebuilt_format *site = comparison->site;
    struct finding finding = {
        .kind = KIND_FORMAT_MISMATCH,
        .evidence = EVIDENCE_ACCESS,
        .warning = options.undefined == UNDEFINED_WARN,
        .call = (const char *)(arguments_of(site) + site->count),
        .mismatch = comparison->facts,
    };
    thread_enter();
    const char *type = finding.call;
    for (uint32_t i = 0; i < min_size(finding.mismatch.number, site->count); i++)
        type += strlen(type) + 1;
    memcpy(finding.mismatch.type, type, strnlen(type, sizeof finding.mismatch.type - 1));
    memcpy(finding.mismatch.conversion, conversion->text,
           min_size(conversion->length, sizeof finding.mismatch.conversion - 1));
    report_finding(&finding);
    thread_leave(false);
}

static NOINLINE bool is_settled(const struct rebuilt_format *site, const char *format,
                                va_list values)
{
    struct comparison comparison = {site, .facts.scans = site->scans};
    struct conversion conversion;
    if (!site->is_literal)
        check_text((const char *)(arguments_of(site) + site->count), format);
    va_copy(comparison.values, values);
    compare(&comparison, format, &conversion);
    va_end(comparison.values);
    if (comparison.facts.cause == MISMATCH_NONE)
        return site->is_literal && !comparison.depends_on_values;
    /* A value that was never set is the fill, which fits nowhere. */
    if (comparison.facts.cause != MISMATCH_VALUE || !report_has_met_unset())
        report_mismatch(&comparison, &conversion);
    return !suppressions_exist(KIND_FORMAT_MISMATCH);
}

WIPES_STACK void __heapguard_format(const struct rebuilt_format *site, const char *format, ...)
{
    uintptr_t pc = CALLING_PC();
    _Atomic uintptr_t *told = undefined_told_slot(pc);
    if (atomic_load_explicit(told, memory_order_relaxed) != pc && format != NULL &&
        options.undefined != UNDEFINED_OFF && !this_thread.busy &&
        WITH_ARGUMENTS(format, is_settled(site, format, arguments)))
        atomic_store_explicit(told, pc, memory_order_relaxed);
}
