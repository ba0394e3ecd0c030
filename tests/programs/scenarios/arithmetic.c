/* Overflows, shifts and lengths: just past the limit when wrong, and just within it when not. */
#include "scenario.h"

#include <limits.h>

static volatile int zero;
static volatile double real_zero;

SCENARIO(sum_of_legs)
{
    int legs[] = {900000000, 800000000, 447483647 + wrong}, total = 0;
    for (int i = 0; i < 3; i++)
        total += legs[i]; // <- fault
    printf("%d\n", total);
}

SCENARIO(factorial_in_a_loop)
{
    int product = 1, last = wrong ? 20 : 12;
    for (int i = 1; i <= last; i++)
        product *= i; // <- fault
    printf("%d\n", product);
}

SCENARIO(product_stored_in_a_long)
{
    int days = 24855 + wrong;
    long seconds = days * 86400 + zero; // <- fault
    printf("%ld\n", seconds);
}

SCENARIO(middle_of_a_range)
{
    int low = INT_MAX / 2 + zero, high = INT_MAX / 2 + 1 + wrong;
    printf("%d\n", (low + high) / 2); // <- fault
}

SCENARIO(comparison_by_subtracting)
{
    int compare(const void *a, const void *b)
    {
        return *(const int *)a - *(const int *)b; // <- fault
    }
    int numbers[] = {INT_MAX - 5, -5 - wrong};
    qsort(numbers, 2, sizeof *numbers, compare);
}

SCENARIO(step_past_infinity)
{
    int distance = INT_MAX - 1 + wrong;
    printf("%d\n", distance + 1); // <- fault
}

SCENARIO(step_below_the_least)
{
    long long debt = LLONG_MIN + 1 - wrong;
    debt--; // <- fault
    printf("%lld\n", debt);
}

SCENARIO(taken_from_a_constant)
{
    int debt = 10 - INT_MAX - wrong;
    printf("%d\n", 10 - debt); // <- fault
}

SCENARIO(negative_factor)
{
    int third = 715827882 + wrong;
    printf("%d\n", third * -3); // <- fault
}

SCENARIO(digits_gathered)
{
    int number = 0;
    for (const char *digit = &"9876543210"[!wrong]; *digit != '\0'; digit++)
        number = number * 10 + (*digit - '0'); // <- fault
    printf("%d\n", number);
}

SCENARIO(least_negated)
{
    int least = -INT_MAX - wrong;
    printf("%d\n", -least); // <- fault
}

SCENARIO(square_of_a_long)
{
    long side = 3037000499 + wrong;
    printf("%ld\n", side * side); // <- fault
}

SCENARIO(hash_in_a_hot_loop)
{
    int hash = 0, length = wrong ? 3000000 : 5;
    for (int i = 0; i < length; i++)
        hash = hash * 31 + i % 128 + zero; // <- fault
    printf("%d\n", hash);
}

SCENARIO(large_double)
{
    double large = 2147483647.5 + wrong;
    sink = (int)large; // <- fault
}

SCENARIO(small_float)
{
    float small = -2147483648.0f - 256 * wrong;
    sink = (int)small; // <- fault
}

SCENARIO(negative_made_unsigned)
{
    double below = -0.5 - 0.5 * wrong;
    sink = (unsigned)below; // <- fault
}

SCENARIO(mean_of_nothing)
{
    int count = 1 - wrong;
    sink = (long)(real_zero / count); // <- fault
}

SCENARIO(bit_for_a_wide_mask)
{
    int seat = wrong ? 40 : 30;
    unsigned long long taken = 1 << seat; // <- fault
    printf("%llx\n", taken);
}

SCENARIO(all_bits_shifted_out)
{
    unsigned long bits = sink;
    sink = bits >> (63 + wrong); // <- fault
}

SCENARIO(negative_count)
{
    long count = -wrong;
    sink = zero << count; // <- fault
}

SCENARIO(index_that_stays_inside)
{
    static int table[8];
    int key = INT_MAX / 3 + wrong;
    sink = table[(key * 3 + zero) % 7 & 7]; // <- fault
}

SCENARIO(index_that_goes_astray)
{
    static int table[100];
    int key = INT_MAX / 3 + wrong;
    sink = table[(key * 3 + zero) % 100]; // <- fault
}

SCENARIO(divisor_that_wraps_to_zero)
{
    int side = 32768 << wrong;
    sink = zero / (side * side); // <- fault
}

SCENARIO(array_for_no_input)
{
    for (int times = 0; times < 3; times++) {
        int count = 1 - wrong;
        int marks[count]; // <- fault
        for (int i = 0; i < count; i++)
            sink = marks[i] = i;
    }
}

SCENARIO(rows_of_negative_length)
{
    int columns = wrong ? -2 : 2;
    char board[3][columns]; // <- fault
    sink = sizeof board;
}

__attribute__((no_sanitize("undefined"))) static int wrapped_on_purpose(int number)
{
    return number * number << zero + 32;
}

SCENARIO(fair_arithmetic)
{
    unsigned hash = UINT_MAX - zero;
    short small = SHRT_MAX - zero;
    char letter = CHAR_MAX - zero;
    struct {
        int bits : 3;
    } field = {3 - zero};
    int most = INT_MAX - zero, result;
    small++, letter += 100, field.bits++;
    sink = hash * hash + 1 + small + letter + field.bits;
    sink = 1 << (31 - zero);
    sink = (zero - 1) << 3;
    sink = (int)((long)most * most);
    sink = most < INT_MAX && most + 1 > 0;
    sink = most == INT_MAX ? 0 : most + 1;
    sink = __builtin_add_overflow(most, most, &result);
    sink = (unsigned char)(255.9 + real_zero) + (long)(-0x1p63 + real_zero);
    sink = wrapped_on_purpose(most);
}
