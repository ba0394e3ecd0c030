#include "runtime/lifecycle/sanitizers.h"

#include "base/self.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The count of arguments lies here, and then the arguments and the environment. */
extern void *__libc_stack_end;

/* This may run before the sanitizer has found libc's string functions, which it replaces. So it
 * calls none, and `volatile` keeps the compiler from doing so. */
typedef volatile char letter;

/* What follows `prefix` in `text`, or NULL. */
static letter *after(letter *text, const letter *prefix)
{
    for (; *prefix != '\0'; text++, prefix++)
        if (*text != *prefix)
            return NULL;
    return text;
}

/* Turns each mention of `path` into separators. */
static bool strike_out(letter *list, const char *path)
{
    bool found = false;
    for (letter *at = list; at != NULL && *at != '\0'; at++) {
        letter *end = at == list || at[-1] == ':' || at[-1] == ' ' ? after(at, path) : NULL;
        if (end == NULL || (*end != '\0' && *end != ':' && *end != ' '))
            continue;
        while (end > at)
            *--end = ':';
        found = true;
    }
    return found;
}

/* Any sanitizer that has an allocator defines it. */
extern size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

void sanitizers_give_way(void)
{
    static char program[PATH_MAX];
    struct dl_find_object self;
    if (__sanitizer_get_current_allocated_bytes == NULL ||
        _dl_find_object((void *)self_code().start, &self) != 0 ||
        self.dlfo_link_map->l_name[0] == '\0')
        return;
    char **arguments = (char **)__libc_stack_end + 1;
    char **environment = arguments + *(long *)__libc_stack_end + 1;
    bool preloaded = false;
    for (char **variable = environment; *variable != NULL; variable++)
        preloaded |= strike_out(after(*variable, "LD_PRELOAD="), self.dlfo_link_map->l_name);
    if (preloaded &&
        syscall(SYS_readlinkat, AT_FDCWD, "/proc/self/exe", program, sizeof program - 1) > 0)
        syscall(SYS_execve, program, arguments, environment);
}

/* gcc's AddressSanitizer asks for this before any constructor runs, and just before it would refuse
 * to start behind us. */
EXPORT __attribute__((weak)) const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    sanitizers_give_way();
    return "";
}
