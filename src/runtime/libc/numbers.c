/* The functions that read a number, up to the first byte that is no part of it. */
#include "runtime/libc/search.h"

#include <errno.h>

/* `parameters` are those after the end pointer, each after its comma. */
#define REPLACE_PARSER(type, name, call, reads, base, parameters, values)                          \
    REPLACE(type, name, const char *string, char **end UNPACK parameters)                          \
    {                                                                                              \
        search_check((struct search){call, reads, .number = (base)}, string);                      \
        if (end != NULL)                                                                           \
            check_write(call, end, sizeof *end);                                                   \
        return REAL(name)(string, end UNPACK values);                                              \
    }

#define REPLACE_INTEGER_PARSER(type, prefix, name)                                                 \
    REPLACE_PARSER(type, prefix##name, #name, past_integer, base, (, int base), (, base))

/* glibc has a set for each standard that changed what a number is. */
#define REPLACE_INTEGER_PARSERS(prefix)                                                            \
    REPLACE_INTEGER_PARSER(long, prefix, strtol)                                                   \
    REPLACE_INTEGER_PARSER(long long, prefix, strtoll)                                             \
    REPLACE_INTEGER_PARSER(intmax_t, prefix, strtoimax)                                            \
    REPLACE_INTEGER_PARSER(unsigned long, prefix, strtoul)                                         \
    REPLACE_INTEGER_PARSER(unsigned long long, prefix, strtoull)                                   \
    REPLACE_INTEGER_PARSER(uintmax_t, prefix, strtoumax)

#define REPLACE_REAL_PARSER(type, name) REPLACE_PARSER(type, name, #name, past_real, 0, (), ())

#define REPLACE_SHORT_PARSER(type, name, reads)                                                    \
    REPLACE(type, name, const char *string)                                                        \
    {                                                                                              \
        search_check((struct search){#name, reads, .number = 10}, string);                         \
        return REAL(name)(string);                                                                 \
    }

static size_t past_integer(const char *string, const struct search *search);
static size_t past_real(const char *string, const struct search *search);

REPLACE_INTEGER_PARSERS()
REPLACE_INTEGER_PARSERS(__isoc23_)
REPLACE_REAL_PARSER(float, strtof)
REPLACE_REAL_PARSER(double, strtod)
REPLACE_REAL_PARSER(double, strtof64)
REPLACE_REAL_PARSER(long double, strtold)
REPLACE_SHORT_PARSER(int, atoi, past_integer)
REPLACE_SHORT_PARSER(long, atol, past_integer)
REPLACE_SHORT_PARSER(long long, atoll, past_integer)
REPLACE_SHORT_PARSER(double, atof, past_real)

static size_t past_integer(const char *string, const struct search *search)
{
    int saved_errno = errno;
    char *end = (char *)string;
    REAL(strtol)(string, &end, search->number);
    errno = saved_errno;
    return (size_t)(end - string) + 1;
}

static size_t past_real(const char *string, const struct search *search)
{
    (void)search;
    int saved_errno = errno;
    char *end = (char *)string;
    REAL(strtod)(string, &end);
    errno = saved_errno;
    return (size_t)(end - string) + 1;
}
