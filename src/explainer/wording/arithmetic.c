#include "explainer/wording/arithmetic.h"

#include "explainer/support/strings.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const char *arithmetic_type(union arithmetic what)
{
    static const char *const names[] = {"char", "short", "int", "long", "__int128"};
    const char *name = names[min_size(log2_of(what.width / 8U | 1), COUNT_OF(names) - 1)];
    return string_format("%s%s", what.flags & ARITHMETIC_UNSIGNED ? "unsigned " : "",
                         what.flags & ARITHMETIC_LONG_LONG ? "long long" : name);
}

double arithmetic_real(const struct arithmetic_facts *facts)
{
    double real = 0;
    memcpy(&real, &facts->left, sizeof real);
    return real;
}

const char *arithmetic_expression(const struct arithmetic_facts *facts)
{
    static const char signs[] = {
        [OPERATION_ADD] = '+', [OPERATION_SUBTRACT] = '-', [OPERATION_MULTIPLY] = '*'};
    switch (facts->what.operation) {
    case OPERATION_NEGATE:
        return string_format("-(%" PRId64 ")", facts->left);
    case OPERATION_ABSOLUTE:
        return string_format("abs(%" PRId64 ")", facts->left);
    case OPERATION_CONVERT:
        return isnan(arithmetic_real(facts)) ? "NaN"
                                             : string_format("%.15g", arithmetic_real(facts));
    default:
        return string_format(
            facts->right < 0 ? "%" PRId64 " %c (%" PRId64 ")" : "%" PRId64 " %c %" PRId64,
            facts->left, signs[facts->what.operation % sizeof signs], facts->right);
    }
}

exact_number arithmetic_result(const struct arithmetic_facts *facts)
{
    exact_number left = facts->left;
    switch (facts->what.operation) {
    case OPERATION_ADD:
        return left + facts->right;
    case OPERATION_SUBTRACT:
        return left - facts->right;
    case OPERATION_MULTIPLY:
        return left * facts->right;
    default:
        return -left;
    }
}

exact_number arithmetic_most(union arithmetic what)
{
    return ((exact_number)1 << (what.width - !(what.flags & ARITHMETIC_UNSIGNED))) - 1;
}

exact_number arithmetic_least(union arithmetic what)
{
    return what.flags & ARITHMETIC_UNSIGNED ? 0 : -arithmetic_most(what) - 1;
}

const char *arithmetic_digits(exact_number number)
{
    const int64_t eighteen_digits = 1000000000000000000;
    int64_t low = (int64_t)(number % eighteen_digits);
    if (number / eighteen_digits == 0)
        return string_format("%" PRId64, low);
    return string_format("%s%018" PRId64, arithmetic_digits(number / eighteen_digits),
                         imaxabs(low));
}
