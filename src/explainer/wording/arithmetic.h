/* The numbers and types of an operation that had no defined result, spelt as in C. */
#pragma once

#include "protocol/kind_facts.h"

/* "int", "unsigned long". */
const char *arithmetic_type(union arithmetic what);

/* "2000000000 + 2000000000", "abs(-2147483648)", or for a conversion the number alone. */
const char *arithmetic_expression(const struct arithmetic_facts *facts);

/* The true result, for any operation but a conversion or a shift. */
__extension__ typedef __int128 exact_number;
exact_number arithmetic_result(const struct arithmetic_facts *facts);

/* The number that a conversion was given. */
double arithmetic_real(const struct arithmetic_facts *facts);

exact_number arithmetic_least(union arithmetic what);
exact_number arithmetic_most(union arithmetic what);
const char *arithmetic_digits(exact_number number);
