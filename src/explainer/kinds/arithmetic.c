/* Operations to which C gives no result. */

#include "explainer/wording/arithmetic.h"
#include "base/translate.h"
#include "explainer/kinds/describers.h"
#include "explainer/kinds/paragraph.h"
#include "explainer/wording/words.h"

#include <math.h>

static const char *misconversion(const struct arithmetic_facts *facts)
{
    const char *type = arithmetic_type(facts->what);
    if (isnan(arithmetic_real(facts)))
        return string_format(_("NaN, which is not a number, was converted to the type %s"), type);
    return string_format(_("%s was converted to the type %s, which holds only %s to %s"),
                         arithmetic_expression(facts), type,
                         arithmetic_digits(arithmetic_least(facts->what)),
                         arithmetic_digits(arithmetic_most(facts->what)));
}

static const char *overflow(const struct arithmetic_facts *facts)
{
    exact_number result = arithmetic_result(facts);
    return string_format(result > 0 ? _("%s is %s, but the largest %s is %s")
                                    : _("%s is %s, but the smallest %s is %s"),
                         arithmetic_expression(facts), arithmetic_digits(result),
                         arithmetic_type(facts->what),
                         arithmetic_digits(result > 0 ? arithmetic_most(facts->what)
                                                      : arithmetic_least(facts->what)));
}

static const char *bad_shift(const struct arithmetic_facts *facts)
{
    return string_format(_("the count is %s, but the type %s can be shifted only by 0 to %d bits"),
                         arithmetic_digits(facts->left), arithmetic_type(facts->what),
                         facts->what.width - 1);
}

static const char *what_went_wrong(const struct arithmetic_facts *facts)
{
    if (facts->what.operation == OPERATION_SHIFT)
        return bad_shift(facts);
    return facts->what.operation == OPERATION_CONVERT ? misconversion(facts) : overflow(facts);
}

void describe_arithmetic(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    fputs(what_went_wrong(&diagnosis->finding->arithmetic), headline);
    if (diagnosis->finding->warning)
        add_paragraph(details, _("C gives this no result, so the number that the program goes on "
                                 "with cannot be trusted."));
}

void arithmetic_add_as_cause(FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->arithmetic.pc == 0 || finding->evidence == EVIDENCE_OPERATION)
        return;
    add_paragraph(details, string_format(arithmetic_kind(&finding->arithmetic) == KIND_BAD_SHIFT
                                             ? _("Just before, this line made a bad shift: %s.")
                                             : _("Just before, this line had an overflow: %s."),
                                         what_went_wrong(&finding->arithmetic)));
}

void describe_array_length(FILE *headline, FILE *details, const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    fprintf(headline, _("the array %s was declared with a length of %s"),
            name_shown(finding->variable.name.bytes), arithmetic_digits(finding->length.length));
    add_paragraph(details, _("An array must have at least 1 element. Its length is taken when the "
                             "declaration runs, and never changes afterwards."));
}
