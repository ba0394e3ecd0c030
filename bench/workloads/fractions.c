// Big-number arithmetic in which every result is a new tiny block that dies at once.
#include <stdio.h>
#include <stdlib.h>

enum { DIGITS = 6, BASE = 10000, ROUNDS = 2500000 };

typedef struct {
    int count;
    unsigned short digits[];
} Number;

#define APART __attribute__((noinline)) static

APART Number *create(int count)
{
    Number *number = malloc(sizeof *number + count * sizeof number->digits[0]);
    number->count = count;
    return number;
}

APART Number *from_int(unsigned value)
{
    Number *number = create(2);
    number->digits[0] = value % BASE;
    number->digits[1] = value / BASE % BASE;
    return number;
}

static unsigned digit(const Number *number, int i)
{
    return i < number->count ? number->digits[i] : 0;
}

// Both operands are consumed, and the result is cut to DIGITS.
APART Number *add(Number *a, Number *b)
{
    int count = (a->count > b->count ? a->count : b->count) + 1;
    Number *sum = create(count < DIGITS ? count : DIGITS);
    for (unsigned i = 0, carry = 0; i < (unsigned)sum->count; i++) {
        carry += digit(a, i) + digit(b, i);
        sum->digits[i] = carry % BASE;
        carry /= BASE;
    }
    free(a);
    free(b);
    return sum;
}

APART Number *times(const Number *a, unsigned factor)
{
    Number *product = create(a->count < DIGITS ? a->count + 1 : DIGITS);
    for (unsigned i = 0, carry = 0; i < (unsigned)product->count; i++) {
        carry += digit(a, i) * factor;
        product->digits[i] = carry % BASE;
        carry /= BASE;
    }
    return product;
}

APART void step(Number **older, Number **newer, unsigned term)
{
    Number *next = add(times(*newer, term % 97 + 1), add(*older, from_int(term)));
    *older = *newer;
    *newer = next;
}

int main(void)
{
    Number *p[2] = {from_int(0), from_int(1)}, *q[2] = {from_int(1), from_int(0)};
    for (unsigned round = 0; round < ROUNDS; round++) {
        step(&p[0], &p[1], round);
        step(&q[0], &q[1], round + digit(p[1], 0));
    }
    printf("%u %u\n", digit(p[1], 3), digit(q[1], 3));
    for (int i = 0; i < 2; i++) {
        free(p[i]);
        free(q[i]);
    }
    return 0;
}
