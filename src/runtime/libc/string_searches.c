/* The str* functions that compare, search or parse, and so may stop before a string's end. */
#include "runtime/libc/checks.h"

typedef int comparison(const char *left, const char *right, size_t most);

/* A string that lacks its terminator differs from its twin by a byte of the fresh fill. */
static COLD void check_difference(const char *call, const char *left, const char *right,
                                  size_t room)
{
    size_t same = 0;
    while (same + 1 < room && left[same] == right[same])
        same++;
    if (left[same] == '\0' || right[same] == '\0')
        check_written(call, (left[same] == '\0' ? right : left) + same);
}

/* Compares within the blocks first; only if that decides nothing does the call go outside one. */
INLINE int compare(const char *call, comparison *real, const char *left, const char *right,
                   size_t most)
{
    size_t left_room = room_at(left);
    size_t room = min_size(left_room, room_at(right));
    int order = real(left, right, min_size(room, most));
    if (UNLIKELY((order > INT8_MAX || order < -INT8_MAX) && room != ROOM_UNLIMITED))
        check_difference(call, left, right, min_size(room, most));
    if (LIKELY(order != 0 || most <= room || plain_strnlen(left, room) < room))
        return order;
    access_refuse_string((uintptr_t)(left_room == room ? left : right), call);
    return real(left, right, most);
}

#define REPLACE_COMPARISONS(whole, limited)                                                        \
    REPLACE(int, limited, const char *left, const char *right, size_t most)                        \
    {                                                                                              \
        return compare(#limited, REAL(limited), left, right, most);                                \
    }                                                                                              \
    REPLACE(int, whole, const char *left, const char *right)                                       \
    {                                                                                              \
        return compare(#whole, REAL(limited), left, right, SIZE_MAX);                              \
    }

REPLACE_COMPARISONS(strcmp, strncmp)
REPLACE_COMPARISONS(strcasecmp, strncasecmp)

REPLACE(int, strcoll, const char *left, const char *right)
{
    check_string("strcoll", left, SIZE_MAX);
    check_string("strcoll", right, SIZE_MAX);
    return REAL(strcoll)(left, right);
}

/* After a search that read `found_length` bytes at what it found, or else the whole string. */
static char *check_found(const char *call, const char *string, size_t room, char *found,
                         size_t found_length)
{
    if (room != ROOM_UNLIMITED)
        check_string_end(call, string, room,
                         found != NULL ? (size_t)(found - string) + found_length
                                       : plain_strnlen(string, room) + 1);
    return found;
}

#define REPLACE_CHARACTER_SEARCH(name)                                                             \
    REPLACE(char *, name, const char *string, int character)                                       \
    {                                                                                              \
        size_t room = check_string_start(#name, string);                                           \
        return check_found(#name, string, room, REAL(name)(string, character), 1);                 \
    }

REPLACE_CHARACTER_SEARCH(strchr)
REPLACE_CHARACTER_SEARCH(strchrnul)

REPLACE(char *, strrchr, const char *string, int character)
{
    check_string("strrchr", string, SIZE_MAX);
    return REAL(strrchr)(string, character);
}

#define REPLACE_STRING_SEARCH(name, found_length)                                                  \
    REPLACE(char *, name, const char *string, const char *wanted)                                  \
    {                                                                                              \
        size_t length = check_string(#name, wanted, SIZE_MAX);                                     \
        size_t room = length > 0 ? check_string_start(#name, string) : ROOM_UNLIMITED;             \
        return check_found(#name, string, room, REAL(name)(string, wanted), found_length);         \
    }

REPLACE_STRING_SEARCH(strstr, length)
REPLACE_STRING_SEARCH(strcasestr, length)
REPLACE_STRING_SEARCH(strpbrk, 1)

typedef size_t span_function(const char *string, const char *set);

static size_t measure(const char *call, span_function *real, const char *string, const char *set)
{
    check_string(call, set, SIZE_MAX);
    size_t room = check_string_start(call, string);
    size_t length = real(string, set);
    check_string_end(call, string, room, length + 1);
    return length;
}

REPLACE(size_t, strspn, const char *string, const char *set)
{
    return measure("strspn", REAL(strspn), string, set);
}

REPLACE(size_t, strcspn, const char *string, const char *set)
{
    return measure("strcspn", REAL(strcspn), string, set);
}

static void check_next_token(const char *call, const char *rest, const char *separators)
{
    size_t skipped = measure(call, REAL(strspn), rest, separators);
    measure(call, REAL(strcspn), rest + skipped, separators);
}

REPLACE(char *, strtok_r, char *string, const char *separators, char **rest)
{
    check_next_token("strtok_r", string != NULL ? string : *rest, separators);
    return REAL(strtok_r)(string, separators, rest);
}

/* The position is kept here, where the leak scan does not look: in libc, it would hide the leak of
 * the last string that was split. */
REPLACE(char *, strtok, char *string, const char *separators)
{
    static char *rest;
    check_next_token("strtok", string != NULL ? string : rest, separators);
    return REAL(strtok_r)(string, separators, &rest);
}

REPLACE(char *, strsep, char **rest, const char *separators)
{
    if (*rest != NULL)
        measure("strsep", REAL(strcspn), *rest, separators);
    return REAL(strsep)(rest, separators);
}

/* A number is read up to the first byte that is no part of it. */
#define PARSE(call, type, parse)                                                                   \
    size_t room = check_string_start(call, string);                                                \
    char *stop = (char *)string;                                                                   \
    type number = (type)(parse);                                                                   \
    check_string_end(call, string, room, (size_t)(stop - string) + 1);                             \
    if (end != NULL)                                                                               \
        *end = stop;                                                                               \
    return number

#define REPLACE_INTEGER_PARSER(type, prefix, name)                                                 \
    REPLACE(type, prefix##name, const char *string, char **end, int base)                          \
    {                                                                                              \
        PARSE(#name, type, REAL(prefix##name)(string, &stop, base));                               \
    }

#define REPLACE_REAL_PARSER(type, name)                                                            \
    REPLACE(type, name, const char *string, char **end)                                            \
    {                                                                                              \
        PARSE(#name, type, REAL(name)(string, &stop));                                             \
    }

#define REPLACE_SHORT_PARSER(type, name, parse)                                                    \
    REPLACE(type, name, const char *string)                                                        \
    {                                                                                              \
        char **end = NULL;                                                                         \
        PARSE(#name, type, parse);                                                                 \
    }

REPLACE_INTEGER_PARSER(long, , strtol)
REPLACE_INTEGER_PARSER(long long, , strtoll)
REPLACE_INTEGER_PARSER(unsigned long, , strtoul)
REPLACE_INTEGER_PARSER(unsigned long long, , strtoull)
REPLACE_REAL_PARSER(double, strtod)
REPLACE_REAL_PARSER(float, strtof)
REPLACE_SHORT_PARSER(int, atoi, REAL(strtol)(string, &stop, 10))
REPLACE_SHORT_PARSER(long, atol, REAL(strtol)(string, &stop, 10))
REPLACE_SHORT_PARSER(long long, atoll, REAL(strtoll)(string, &stop, 10))
REPLACE_SHORT_PARSER(double, atof, REAL(strtod)(string, &stop))
