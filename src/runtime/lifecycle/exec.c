/* The exec family: the words that it hands the kernel, and a last look at the heap that it drops.
 */
#include "runtime/libc/objects.h"

#include "base/pages.h"
#include "runtime/endings/damage.h"
#include "runtime/report/process_log.h"
#include "runtime/signals/masks.h"

#include <spawn.h>
#include <stdarg.h>
#include <unistd.h>

/* A list of strings that ends in NULL. */
static void check_list(const char *call, char *const *list)
{
    if (room_at(list) == ROOM_UNLIMITED && !pages_readable((uintptr_t)list))
        return;
    size_t count = 0;
    for (; reach_of(&list[count], sizeof *list, NULL) == sizeof *list; count++) {
        if (!check_value(call, &list[count], sizeof *list) || list[count] == NULL)
            return;
        check_name(call, list[count]);
    }
    check_read(call, list, (count + 1) * sizeof *list);
}

/* Returns what after_exec needs. */
static bool before_exec(const char *call, const char *path, char *const *list,
                        char *const *environment)
{
    check_name(call, path);
    check_list(call, list);
    if (environment != environ)
        check_list(call, environment);
    damage_check(NULL);
    process_log_note_exec(path, environment);
    return masks_reveal();
}

static int after_exec(int result, bool revealed)
{
    process_log_note_failed_exec();
    if (revealed)
        masks_hide();
    return result;
}

#define REPLACE_EXEC(name, path, environment, values, ...)                                         \
    REPLACE(int, name, __VA_ARGS__)                                                                \
    {                                                                                              \
        bool revealed = before_exec(#name, path, list, environment);                               \
        return after_exec(REAL(name)(UNPACK values), revealed);                                    \
    }

typedef char *const *words;

REPLACE_EXEC(execv, path, environ, (path, list), const char *path, words list)
REPLACE_EXEC(execvp, path, environ, (path, list), const char *path, words list)
REPLACE_EXEC(execve, path, variables, (path, list, variables), const char *path, words list,
             words variables)
REPLACE_EXEC(execvpe, path, variables, (path, list, variables), const char *path, words list,
             words variables)
REPLACE_EXEC(fexecve, "", variables, (file, list, variables), int file, words list, words variables)
REPLACE_EXEC(execveat, path, variables, (folder, path, list, variables, flags), int folder,
             const char *path, words list, words variables, int flags)

static size_t count_words(const char *word, va_list rest)
{
    size_t count = 0;
    for (; word != NULL; word = va_arg(rest, const char *))
        count++;
    return count;
}

#define REPLACE_LISTED_EXEC(name, by_vector, environment)                                          \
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
        words variables = environment;                                                             \
        va_end(rest);                                                                              \
        bool revealed = before_exec(#name, path, list, variables);                                 \
        return after_exec(REAL(by_vector)(path, list, variables), revealed);                       \
    }

REPLACE_LISTED_EXEC(execl, execve, environ)
REPLACE_LISTED_EXEC(execlp, execvpe, environ)
REPLACE_LISTED_EXEC(execle, execve, va_arg(rest, words))

/* libc stores the pid before it lets a signal in, so it must have the program's own place for it.
 */
static int spawn(const char *call, __typeof__(posix_spawn) *real, pid_t *child, const char *path,
                 const posix_spawn_file_actions_t *actions, const posix_spawnattr_t *attributes,
                 words list, words variables)
{
    pid_t unwanted = 0;
    if (child != NULL)
        check_write(call, child, sizeof *child);
    else
        child = &unwanted;
    check_name(call, path);
    if (actions != NULL)
        check_prepared(call, actions, sizeof *actions);
    if (attributes != NULL)
        check_prepared(call, attributes, sizeof *attributes);
    check_list(call, list);
    if (variables != environ)
        check_list(call, variables);
    bool revealed = masks_reveal();
    int error = real(child, path, actions, attributes, list, variables);
    if (revealed)
        masks_hide();
    if (error == 0)
        process_log_note_spawn(*child, path, variables);
    return error;
}

#define REPLACE_SPAWN(name)                                                                        \
    REPLACE(int, name, pid_t *child, const char *path, const posix_spawn_file_actions_t *actions,  \
            const posix_spawnattr_t *attributes, words list, words variables)                      \
    {                                                                                              \
        return spawn(#name, REAL(name), child, path, actions, attributes, list, variables);        \
    }

REPLACE_SPAWN(posix_spawn)
REPLACE_SPAWN(posix_spawnp)
