#include "base/spelling.h"

enum { COMPARED = 32, CASE_BIT = 'a' ^ 'A' };

static bool alike(char a, char b)
{
    return (a | CASE_BIT) == (b | CASE_BIT);
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t table[COMPARED + 1][COMPARED + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0)
                least = min_size(min_size(table[i - 1][j], table[i][j - 1]) + 1,
                                 (size_t)table[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                least = min_size(least, (size_t)table[i - 2][j - 2] + 1);
            table[i][j] = (uint8_t)least;
        }
    }
    return table[a_length][b_length];
}

void spelling_offer(struct spelling *spelling, const char *word, size_t length)
{
    size_t typed = min_size(spelling->typed_length, COMPARED);
    size_t whole = min_size(length, COMPARED);
    size_t shared = min_size(typed, whole);
    size_t distance = edits(spelling->typed, typed, word, whole);
    /* A word that was cut short, or run on, counts as one slip. */
    if (shared > 1)
        distance = min_size(distance, 1 + edits(spelling->typed, shared, word, shared));
    if (spelling->nearest == NULL || distance < spelling->distance) {
        spelling->nearest = word;
        spelling->nearest_length = (int)length;
        spelling->distance = distance;
    }
}
