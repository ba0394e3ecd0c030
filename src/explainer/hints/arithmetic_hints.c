/* Hints about overflows and shifts, from their operands and from what the compiler saw. */
#include "base/translate.h"
#include "explainer/evidence/calls.h"
#include "explainer/hints/hinters.h"
#include "explainer/wording/arithmetic.h"

#include <math.h>

enum { WIDEST = 64 };

/* NULL unless the finding is, or came from, such an operation. */
static const struct arithmetic_facts *operation_at_fault(const struct diagnosis *diagnosis,
                                                         enum arithmetic_operation operation)
{
    const struct arithmetic_facts *facts = &diagnosis->finding->arithmetic;
    return facts->pc != 0 && facts->what.operation == operation ? facts : NULL;
}

static bool is_factorial(int64_t product, int64_t of)
{
    for (int64_t factor = 2; factor <= of && product != 0; factor++)
        product = product % factor == 0 ? product / factor : 0;
    return of > 1 && product == 1;
}

bool hint_factorial(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = operation_at_fault(diagnosis, OPERATION_MULTIPLY);
    if (facts == NULL || facts->left <= 0 || facts->right <= 0 ||
        !(is_factorial(facts->left, facts->right - 1) ||
          is_factorial(facts->right, facts->left - 1)))
        return false;
    return sentence_add(
        out,
        _("this is the factorial of %s. An int holds factorials up to 12!, and a long long up "
          "to 20!. A double holds larger ones, but not exactly."),
        arithmetic_digits(facts->left < facts->right ? facts->left : facts->right));
}

bool hint_widened_too_late(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = &diagnosis->finding->arithmetic;
    if (!(facts->what.flags & ARITHMETIC_WIDENED) || facts->what.width >= WIDEST ||
        facts->what.operation == OPERATION_CONVERT)
        return false;
    if (facts->what.operation != OPERATION_SHIFT)
        return sentence_add(
            out,
            _("the result is worked out in the type %s, and only then converted to a wider "
              "one. Convert an operand first, as in (long long)a * b."),
            arithmetic_type(facts->what));
    if (facts->left > 0 && facts->left < WIDEST)
        return sentence_add(
            out,
            _("the shift is done in the type of its left side, which is %s, and only then is "
              "the result converted. Make the left side wider, as in 1ULL << n."),
            arithmetic_type(facts->what));
    return false;
}

bool hint_sum_halved(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = operation_at_fault(diagnosis, OPERATION_ADD);
    if (facts == NULL || !(facts->what.flags & ARITHMETIC_HALVED))
        return false;
    return sentence_add(
        out, _("half of the sum would fit, but the sum itself does not. In place of (a + b) / 2, "
               "write a + (b - a) / 2."));
}

bool hint_compared_by_subtracting(FILE *out, const struct diagnosis *diagnosis)
{
    return operation_at_fault(diagnosis, OPERATION_SUBTRACT) != NULL &&
           calls_sorter_of(diagnosis->fault) != NULL &&
           sentence_add(
               out,
               _("a - b cannot compare numbers that are far apart. Return (a > b) - (a < b)."));
}

bool hint_at_the_limit(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = &diagnosis->finding->arithmetic;
    if (facts->pc == 0 || facts->what.operation >= OPERATION_CONVERT)
        return false;
    const char *type = arithmetic_type(facts->what);
    exact_number least = arithmetic_least(facts->what);
    exact_number most = arithmetic_most(facts->what);
    if (facts->left == most || facts->right == most)
        return sentence_add(
            out, _("%s is already the largest %s. Test for it before you compute with it."),
            arithmetic_digits(most), type);
    if (facts->left == least || facts->right == least)
        return sentence_add(
            out, _("%s is already the smallest %s. Test for it before you compute with it."),
            arithmetic_digits(least), type);
    return false;
}

/* As in `number = number * 10 + digit`. */
bool hint_one_digit_more(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = operation_at_fault(diagnosis, OPERATION_MULTIPLY);
    return facts != NULL && facts->what.width < WIDEST &&
           (facts->left == 10 || facts->right == 10) &&
           sentence_add(
               out, _("multiplying by 10 adds a digit. If the number should not have this many, "
                      "check that it starts again from 0 for each new one. If the input can have "
                      "more than 18 digits, "
                      "no type holds it: keep its digits as characters. Otherwise use long long."));
}

bool hint_type_too_small(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = &diagnosis->finding->arithmetic;
    if (facts->pc == 0 || facts->what.operation >= OPERATION_CONVERT)
        return false;
    return sentence_add(
        out,
        facts->what.width < WIDEST
            ? _("if the numbers are right, use long long, which holds this result. If they are "
                "meant to wrap round, as in a hash, use an unsigned type.")
            : _("no standard signed type holds this result. If the numbers are meant to wrap "
                "round, as in a hash, use an unsigned type. If only a remainder is needed, take "
                "it after each step."));
}

bool hint_test_before_converting(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = operation_at_fault(diagnosis, OPERATION_CONVERT);
    if (facts == NULL)
        return false;
    if (isnan(arithmetic_real(facts)))
        sentence_add(out,
                     _("NaN comes from operations such as 0.0 / 0 and sqrt(-1). Test for that case "
                       "first."));
    else if (isinf(arithmetic_real(facts)))
        sentence_add(
            out, _("infinity comes from operations such as 1.0 / 0 and log(0). Test for that case "
                   "first."));
    else
        sentence_add(
            out,
            _("test that the number fits before you convert it, or use a type that holds it."));
    return true;
}

bool hint_shift_count(FILE *out, const struct diagnosis *diagnosis)
{
    const struct arithmetic_facts *facts = operation_at_fault(diagnosis, OPERATION_SHIFT);
    if (facts == NULL)
        return false;
    if (facts->left < 0)
        sentence_add(
            out, _("a negative count does not shift the other way. Check how it was worked out."));
    else if (facts->left == facts->what.width)
        sentence_add(
            out,
            _("the bits are numbered from 0 to %d, and shifting them all out does not give 0. "
              "Stop one sooner, or treat this count apart."),
            facts->what.width - 1);
    else
        sentence_add(
            out, _("only the type of the left side counts, and a plain 1 is an int. Keep the count "
                   "below its width: 1ULL has 64 bits."));
    return true;
}

bool hint_test_the_length(FILE *out, const struct diagnosis *diagnosis)
{
    (void)diagnosis;
    return sentence_add(
        out, _("declare the array once its length is known, and only if that is more than 0."));
}
