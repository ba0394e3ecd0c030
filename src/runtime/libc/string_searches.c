/* The str* functions that search or split, and so may stop before a string's end. */
#include "runtime/libc/search.h"

typedef size_t reach(const char *string, const struct search *search);
static reach to_character, past_set, to_set, past_token;

#define REPLACE_CHARACTER_SEARCH(name)                                                             \
    REPLACE(char *, name, const char *string, int character)                                       \
    {                                                                                              \
        search_check((struct search){#name, to_character, .number = character}, string);           \
        return REAL(name)(string, character);                                                      \
    }

#define REPLACE_BACKWARD_SEARCH(name)                                                              \
    REPLACE(char *, name, const char *string, int character)                                       \
    {                                                                                              \
        check_text(#name, string);                                                                 \
        return REAL(name)(string, character);                                                      \
    }

INLINE void check_set_search(const char *call, reach *reads, const char *string, const char *set)
{
    check_text(call, set);
    search_check((struct search){call, reads, set, .context = 1}, string);
}

#define REPLACE_SET_SEARCH(type, name, reads)                                                      \
    REPLACE(type, name, const char *string, const char *set)                                       \
    {                                                                                              \
        check_set_search(#name, reads, string, set);                                               \
        return REAL(name)(string, set);                                                            \
    }

#define REPLACE_STRING_SEARCH(name)                                                                \
    static reach to_##name;                                                                        \
    REPLACE(char *, name, const char *string, const char *wanted)                                  \
    {                                                                                              \
        size_t length = check_string(#name, wanted, SIZE_MAX);                                     \
        if (length > 0)                                                                            \
            search_check((struct search){#name, to_##name, wanted, .context = length}, string);    \
        return REAL(name)(string, wanted);                                                         \
    }                                                                                              \
    static size_t to_##name(const char *string, const struct search *search)                       \
    {                                                                                              \
        const char *found = REAL(name)(string, search->text);                                      \
        return found ? (size_t)(found - string) + search->context : plain_strlen(string) + 1;      \
    }

REPLACE_CHARACTER_SEARCH(strchr)
REPLACE_CHARACTER_SEARCH(strchrnul)
REPLACE_CHARACTER_SEARCH(index)
REPLACE_BACKWARD_SEARCH(strrchr)
REPLACE_BACKWARD_SEARCH(rindex)
REPLACE_SET_SEARCH(size_t, strspn, past_set)
REPLACE_SET_SEARCH(size_t, strcspn, to_set)
REPLACE_SET_SEARCH(char *, strpbrk, to_set)
REPLACE_STRING_SEARCH(strstr)
REPLACE_STRING_SEARCH(strcasestr)

static size_t to_character(const char *string, const struct search *search)
{
    return (size_t)(REAL(strchrnul)(string, search->number) - string) + 1;
}

static size_t past_set(const char *string, const struct search *search)
{
    return REAL(strspn)(string, search->text) + 1;
}

static size_t to_set(const char *string, const struct search *search)
{
    return REAL(strcspn)(string, search->text) + 1;
}

static size_t past_token(const char *string, const struct search *search)
{
    size_t skipped = REAL(strspn)(string, search->text);
    return skipped + to_set(string + skipped, search);
}

REPLACE(char *, strtok_r, char *string, const char *separators, char **rest)
{
    check_set_search("strtok_r", past_token, string != NULL ? string : *rest, separators);
    check_write("strtok_r", rest, sizeof *rest);
    return REAL(strtok_r)(string, separators, rest);
}
ALSO_NAMED(strtok_r, __strtok_r)

/* The position is kept here, where the leak scan does not look: in libc, it would hide the leak of
 * the last string that was split. */
REPLACE(char *, strtok, char *string, const char *separators)
{
    static char *rest;
    check_set_search("strtok", past_token, string != NULL ? string : rest, separators);
    return REAL(strtok_r)(string, separators, &rest);
}

REPLACE(char *, strsep, char **rest, const char *separators)
{
    if (*rest != NULL)
        check_set_search("strsep", to_set, *rest, separators);
    return REAL(strsep)(rest, separators);
}
