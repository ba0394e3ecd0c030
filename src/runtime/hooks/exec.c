/* The exec family: the words that it hands the kernel, and a last look at the heap that it drops.
 */
#include "runtime/libc/checks.h"

#include "base/pages.h"
#include "runtime/hooks/damage.h"

#include <stdarg.h>

/* A list of strings that ends in NULL. */
static void check_list(const char *call, char *const *list)
{
    size_t room = room_at(list);
    size_t count = 0;
    if (room == ROOM_UNLIMITED && !pages_readable((uintptr_t)list))
        return;
    for (; count < room / sizeof *list; count++) {
        if (list[count] == NULL)
            return;
        check_name(call, list[count]);
    }
    check_read(call, list, (count + 1) * sizeof *list);
}

static void check_exec(const char *call, const char *path, char *const *list)
{
    check_name(call, path);
    check_list(call, list);
    damage_check(NULL);
}

#define REPLACE_EXEC(name, parameters, values)                                                     \
    REPLACE(int, name, const char *path, char *const *list UNPACK parameters)                      \
    {                                                                                              \
        check_exec(#name, path, list);                                                             \
        return REAL(name)(path, list UNPACK values);                                               \
    }

REPLACE_EXEC(execv, (), ())
REPLACE_EXEC(execvp, (), ())
REPLACE_EXEC(execve, (, char *const *environment), (, environment))
REPLACE_EXEC(execvpe, (, char *const *environment), (, environment))

static size_t count_words(const char *word, va_list rest)
{
    size_t count = 0;
    for (; word != NULL; word = va_arg(rest, const char *))
        count++;
    return count;
}

#define REPLACE_LISTED_EXEC(name, by_vector)                                                       \
    REPLACE(int, name, const char *path, char *first, ...)                                         \
    {                                                                                              \
        va_list rest;                                                                              \
        va_start(rest, first);                                                                     \
        size_t count = count_words(first, rest);                                                   \
        va_end(rest);                                                                              \
        char *list[count + 1];                                                                     \
        va_start(rest, first);                                                                     \
        for (size_t i = 0; i <= count; i++)                                                        \
            list[i] = i == 0 ? first : va_arg(rest, char *);                                       \
        va_end(rest);                                                                              \
        check_exec(#name, path, list);                                                             \
        return REAL(by_vector)(path, list);                                                        \
    }

REPLACE_LISTED_EXEC(execl, execv)
REPLACE_LISTED_EXEC(execlp, execvp)
