#include "base/formats.h"

/* No libc here: the wrappers of its string functions are among the callers. */
INLINE bool is_among(char character, const char *set, size_t count)
{
    __uint128_t members = 0; /* a constant, once it is optimised */
#pragma GCC unroll 16
    for (size_t i = 0; i < count; i++)
        members |= (__uint128_t)1 << set[i];
    return (signed char)character > 0 && members >> character & 1;
}

#define IS_ONE_OF(character, set) is_among(character, set, sizeof(set) - 1)

INLINE bool accept(const char **at, char character)
{
    bool found = **at == character;
    *at += found;
    return found;
}

static bool find_percent(const char **at)
{
    const char *next = *at;
    while (*next != '\0' && *next != '%')
        next++;
    *at = next;
    return accept(at, '%');
}

static size_t read_number(const char **at)
{
    size_t number = 0;
    for (; **at >= '0' && **at <= '9'; ++*at)
        number = min_size(number * 10 + (size_t)(**at - '0'), INT32_MAX);
    return number;
}

enum length { PLAIN, HALF_HALF, HALF, LONG, LONG_LONG };

INLINE enum length read_length(const char **at)
{
    if (!IS_ONE_OF(**at, "hlLqjzZt"))
        return PLAIN;
    if (accept(at, 'h'))
        return accept(at, 'h') ? HALF_HALF : HALF;
    if (accept(at, 'l'))
        return accept(at, 'l') ? LONG_LONG : LONG;
    if (accept(at, 'L') || accept(at, 'q'))
        return LONG_LONG;
    ++*at;
    return LONG;
}

static const size_t integer_sizes[] = {sizeof(int), sizeof(char), sizeof(short), sizeof(long),
                                       sizeof(long long)};
static const size_t real_sizes[] = {sizeof(float), sizeof(float), sizeof(float), sizeof(double),
                                    sizeof(long double)};
static const char integers[] = "diouxX";
static const char reals[] = "aAeEfFgG";

bool format_may_follow_pointers(const char *format)
{
    if (!find_percent(&format))
        return false;
    while (*format != '\0' && !IS_ONE_OF(*format, "sSn"))
        format++;
    return *format != '\0';
}

bool format_next_printf(const char **format, struct conversion *conversion)
{
    if (!find_percent(format))
        return false;
    *conversion = (struct conversion){.text = *format - 1, .size = SIZE_MAX};
    while (IS_ONE_OF(**format, "-+ #0'I"))
        ++*format;
    conversion->star_width = accept(format, '*');
    if (!conversion->star_width)
        read_number(format);
    if (accept(format, '.')) {
        conversion->star_precision = accept(format, '*');
        conversion->size = conversion->star_precision ? SIZE_MAX : read_number(format);
    }
    enum length length = read_length(format);
    conversion->letter = *format;
    char letter = **format;
    if (IS_ONE_OF(letter, integers) || IS_ONE_OF(letter, "bBcC")) {
        conversion->argument = length >= LONG ? ARGUMENT_LONG : ARGUMENT_INT;
        conversion->size = integer_sizes[length];
    } else if (IS_ONE_OF(letter, reals)) {
        conversion->argument = length == LONG_LONG ? ARGUMENT_LONG_DOUBLE : ARGUMENT_DOUBLE;
    } else if (IS_ONE_OF(letter, "sS")) {
        conversion->argument = letter == 's' && length < LONG ? ARGUMENT_STRING : ARGUMENT_WIDE;
    } else if (letter == 'p') {
        conversion->argument = ARGUMENT_POINTER;
    } else if (letter == 'n') {
        conversion->argument = ARGUMENT_TARGET;
        conversion->size = integer_sizes[length];
    } else if (!IS_ONE_OF(letter, "%m")) {
        return false;
    }
    conversion->length = (size_t)(++*format - conversion->text);
    return true;
}

/* Stops at the closing bracket, which may not be the first member. */
static bool skip_set(const char **at)
{
    ++*at;
    accept(at, '^');
    accept(at, ']');
    while (**at != '\0' && **at != ']')
        ++*at;
    return **at == ']';
}

static NOINLINE bool read_scanf(const char **format, struct conversion *conversion)
{
    const char *text = *format - 1;
    size_t width = read_number(format), position = 0;
    if (accept(format, '$'))
        position = width;
    else
        *format = text + 1;
    bool skipped = false;
    for (; IS_ONE_OF(**format, "*'I"); ++*format)
        skipped |= **format == '*';
    width = read_number(format);
    bool allocates = accept(format, 'm');
    enum length length = read_length(format);
    char letter = **format;
    *conversion = (struct conversion){ARGUMENT_TARGET,
                                      text,
                                      .letter = *format,
                                      .position = (uint32_t)position,
                                      .skips_blanks = !IS_ONE_OF(letter, "cC[n"),
                                      .counts = letter != 'n'};
    if (letter == '[' && !skip_set(format))
        return false;
    if (IS_ONE_OF(letter, integers) || IS_ONE_OF(letter, "bn")) {
        conversion->size = integer_sizes[length];
    } else if (IS_ONE_OF(letter, reals) && !(letter == 'a' && IS_ONE_OF((*format)[1], "sS["))) {
        conversion->size = real_sizes[length];
    } else if (letter == 'p' || (allocates && IS_ONE_OF(letter, "cs["))) {
        conversion->size = sizeof(void *);
    } else if (IS_ONE_OF(letter, "CS") || (IS_ONE_OF(letter, "cs[") && length >= LONG)) {
        conversion->argument = ARGUMENT_WIDE;
        conversion->size = IS_ONE_OF(letter, "cC") ? max_size(width, 1) : SIZE_MAX;
    } else if (IS_ONE_OF(letter, "s[")) {
        conversion->argument = ARGUMENT_STRING;
        conversion->size = width > 0 ? width : SIZE_MAX;
    } else if (letter == 'c') {
        conversion->argument = width > 1 ? ARGUMENT_CHARACTERS : ARGUMENT_TARGET;
        conversion->size = max_size(width, 1);
    } else if (letter != '%') {
        return false;
    }
    if (skipped || letter == '%')
        conversion->argument = ARGUMENT_NONE;
    conversion->length = (size_t)(++*format - conversion->text);
    return true;
}

/* The commonest need no call. */
bool format_next_scanf(const char **format, struct conversion *conversion)
{
    if (!find_percent(format))
        return false;
    const char *letter = *format;
    if (*letter != 'd' && *letter != 's')
        return read_scanf(format, conversion);
    *conversion = (struct conversion){*letter == 'd' ? ARGUMENT_TARGET : ARGUMENT_STRING,
                                      letter - 1,
                                      2,
                                      letter,
                                      *letter == 'd' ? sizeof(int) : SIZE_MAX,
                                      .skips_blanks = true,
                                      .counts = true};
    *format = letter + 1;
    return true;
}
