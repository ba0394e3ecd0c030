/* The searches that do not say by their result where they stopped. */
#include "runtime/libc/search.h"

#include "runtime/libc/unset.h"

THREAD_LOCAL struct search search_under_way;

void search_check(const char *call, const char *string, size_t read)
{
    if (marks_count())
        check_marked_string(call, string, read, argument_member(string));
    else if (read > room_at(string))
        access_refuse_string((uintptr_t)string, call);
}

static char *next_token(const char *call, char *string, const char *separators, char **rest);

REPLACE(char *, strtok_r, char *string, const char *separators, char **rest)
{
    if (string == NULL)
        check_value("strtok_r", rest, sizeof *rest);
    check_write("strtok_r", rest, sizeof *rest);
    return next_token("strtok_r", string != NULL ? string : *rest, separators, rest);
}
ALSO_NAMED(strtok_r, __strtok_r)

/* The position is kept here, where the leak scan does not look: in libc, it would hide the leak of
 * the last string that was split. */
REPLACE(char *, strtok, char *string, const char *separators)
{
    static char *rest;
    return next_token("strtok", string != NULL ? string : rest, separators, &rest);
}

static char *next_token(const char *call, char *string, const char *separators, char **rest)
{
    check_text(call, separators);
    search_begin(call, string);
    char *token = REAL(strtok_r)(string, separators, rest);
    SEARCH_END(call, string, *rest - (token != NULL && (*rest)[-1] == '\0'));
    return token;
}

REPLACE(char *, strsep, char **rest, const char *separators)
{
    check_value("strsep", rest, sizeof *rest);
    char *token = *rest;
    if (token == NULL)
        return NULL;
    check_text("strsep", separators);
    search_begin("strsep", token);
    REAL(strsep)(rest, separators);
    SEARCH_END("strsep", token, *rest != NULL ? *rest - 1 : token + plain_strlen(token));
    return token;
}

REPLACE(char *, strchrnul, const char *string, int character)
{
    search_begin("strchrnul", string);
    char *stop = REAL(strchrnul)(string, character);
    SEARCH_END("strchrnul", string, stop);
    return stop;
}

REPLACE(char *, strchr, const char *string, int character)
{
    search_begin("strchr", string);
    char *stop = REAL(strchrnul)(string, character);
    SEARCH_END("strchr", string, stop);
    return *stop == (char)character ? stop : NULL;
}

/* The number that `parser` reads from `string`, and where it ends. `end` may be NULL. */
#define PARSE(call, parser, string, end, ...)                                                      \
    __extension__({                                                                                \
        char *stop = (char *)string, **wanted = end;                                               \
        search_begin(call, string);                                                                \
        __auto_type number = REAL(parser)(string, &stop, ##__VA_ARGS__);                           \
        SEARCH_END(call, string, stop);                                                            \
        if (wanted != NULL) {                                                                      \
            check_write(call, wanted, sizeof *wanted);                                             \
            *wanted = stop;                                                                        \
        }                                                                                          \
        number;                                                                                    \
    })

/* C23 changed what an integer is, so glibc has two of each. */
#define REPLACE_INTEGER_PARSER(type, name)                                                         \
    REPLACE(type, name, const char *string, char **end, int base)                                  \
    {                                                                                              \
        return PARSE(#name, name, string, end, base);                                              \
    }                                                                                              \
    REPLACE(type, __isoc23_##name, const char *string, char **end, int base)                       \
    {                                                                                              \
        return PARSE(#name, __isoc23_##name, string, end, base);                                   \
    }

#define REPLACE_REAL_PARSER(type, name)                                                            \
    REPLACE(type, name, const char *string, char **end)                                            \
    {                                                                                              \
        return PARSE(#name, name, string, end);                                                    \
    }

#define REPLACE_SHORT_PARSER(type, name, parser, ...)                                              \
    REPLACE(type, name, const char *string)                                                        \
    {                                                                                              \
        return (type)PARSE(#name, parser, string, NULL, ##__VA_ARGS__);                            \
    }

REPLACE_INTEGER_PARSER(long, strtol)
REPLACE_INTEGER_PARSER(long long, strtoll)
REPLACE_INTEGER_PARSER(intmax_t, strtoimax)
REPLACE_INTEGER_PARSER(unsigned long, strtoul)
REPLACE_INTEGER_PARSER(unsigned long long, strtoull)
REPLACE_INTEGER_PARSER(uintmax_t, strtoumax)
REPLACE_REAL_PARSER(float, strtof)
REPLACE_REAL_PARSER(double, strtod)
REPLACE_REAL_PARSER(double, strtof64)
REPLACE_REAL_PARSER(long double, strtold)
REPLACE_SHORT_PARSER(int, atoi, strtol, 10)
REPLACE_SHORT_PARSER(long, atol, strtol, 10)
REPLACE_SHORT_PARSER(long long, atoll, strtoll, 10)
REPLACE_SHORT_PARSER(double, atof, strtod)
