/* The str* functions that measure or copy a whole string. */
#include "runtime/libc/checks.h"

REPLACE(size_t, strlen, const char *string)
{
    return check_string("strlen", string, SIZE_MAX);
}

REPLACE(size_t, strnlen, const char *string, size_t most)
{
    return check_string("strnlen", string, most);
}

size_t plain_strlen(const char *string)
{
    return REAL(strlen)(string);
}

size_t plain_strnlen(const char *string, size_t most)
{
    return most == SIZE_MAX ? plain_strlen(string) : REAL(strnlen)(string, most);
}

static void check_copy(const char *call, char *to, const char *from)
{
    size_t size = check_string(call, from, SIZE_MAX) + 1;
    check_write_of(call, to, size, (struct payload){from, .terminated = true});
    check_apart(call, to, size, from, size);
}

/* These pad with zeros to the full size. */
static void check_padded_copy(const char *call, char *to, const char *from, size_t size)
{
    size_t length = check_string(call, from, size);
    size_t read = min_size(length + 1, size);
    check_write_of(call, to, size,
                   (struct payload){read == size ? from : NULL, .terminated = length + 1 == size});
    check_apart(call, to, read, from, read);
}

static void check_limited_append(const char *call, char *to, const char *from, size_t most)
{
    size_t kept = check_string(call, to, SIZE_MAX);
    size_t length = check_string(call, from, most);
    check_write_of(call, to + kept, length + 1,
                   (struct payload){length < most ? from : NULL, .terminated = true});
    check_apart(call, to + kept, length + 1, from, min_size(length + 1, most));
}

static void check_append(const char *call, char *to, const char *from)
{
    check_limited_append(call, to, from, SIZE_MAX);
}

/* A function, and the form that _FORTIFY_SOURCE turns it into. */
#define REPLACE_WHOLE(name, check)                                                                 \
    REPLACE(char *, name, char *to, const char *from)                                              \
    {                                                                                              \
        check(#name, to, from);                                                                    \
        return REAL(name)(to, from);                                                               \
    }                                                                                              \
    REPLACE(char *, __##name##_chk, char *to, const char *from, size_t capacity)                   \
    {                                                                                              \
        check(#name, to, from);                                                                    \
        return REAL(__##name##_chk)(to, from, capacity);                                           \
    }

#define REPLACE_LIMITED(name, check)                                                               \
    REPLACE(char *, name, char *to, const char *from, size_t size)                                 \
    {                                                                                              \
        check(#name, to, from, size);                                                              \
        return REAL(name)(to, from, size);                                                         \
    }                                                                                              \
    REPLACE(char *, __##name##_chk, char *to, const char *from, size_t size, size_t capacity)      \
    {                                                                                              \
        check(#name, to, from, size);                                                              \
        return REAL(__##name##_chk)(to, from, size, capacity);                                     \
    }

REPLACE_WHOLE(strcpy, check_copy)
REPLACE_WHOLE(stpcpy, check_copy)
REPLACE_WHOLE(strcat, check_append)
REPLACE_LIMITED(strncpy, check_padded_copy)
REPLACE_LIMITED(stpncpy, check_padded_copy)
REPLACE_LIMITED(strncat, check_limited_append)

REPLACE(char *, strdup, const char *string)
{
    check_string("strdup", string, SIZE_MAX);
    return REAL(strdup)(string);
}

REPLACE(char *, strndup, const char *string, size_t most)
{
    check_string("strndup", string, most);
    return REAL(strndup)(string, most);
}
