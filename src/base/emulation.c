#include "base/emulation.h"

#include "base/compiler.h"

#include <errno.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* qemu accepts any advice. */
bool is_emulated(void)
{
    int saved_errno = errno;
    bool accepted =
        madvise((void *)align_down((uintptr_t)is_emulated, (size_t)getpagesize()), 1, -1) == 0;
    errno = saved_errno;
    return accepted;
}

/* Valgrind's header for asking need not have been there when we were built. */
static bool is_loaded(const char *library)
{
    for (const struct link_map *module = _r_debug.r_map; module != NULL; module = module->l_next)
        if (strstr(module->l_name, library) != NULL)
            return true;
    return false;
}

bool is_under_valgrind(void)
{
    return is_loaded("/vgpreload_core-");
}

bool is_under_memcheck(void)
{
    return is_loaded("/vgpreload_memcheck-");
}
