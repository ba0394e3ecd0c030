#include "runtime/trace/modules.h"

#include "base/loaded.h"
#include "base/pages.h"
#include "base/self.h"
#include "runtime/trace/table.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

/* A module that stacks run through. Entries are never removed, so readers need no lock. */
struct watched {
    struct watched *older;
    _Atomic stack_id last_stack; /* once unloaded: the last that can run through it */
    struct module module;
    char path[];
};

enum { POOL_BYTES = 64 * 1024 };

static struct watched *_Atomic newest;
static struct table watched_by_link_map;

static const char *executable_path(void)
{
    static char path[PATH_MAX];
    static const char *_Atomic known;
    if (known == NULL) {
        int saved_errno = errno;
        ssize_t length = readlink("/proc/self/exe", path, sizeof path - 1);
        /* Valgrind leaves the rest of its own name there. */
        path[length > 0 ? length : 0] = '\0';
        known = length > 0 ? path : (const char *)getauxval(AT_EXECFN);
        errno = saved_errno;
    }
    return known;
}

static const struct link_map *find_loaded(uintptr_t address, struct module *module)
{
    struct dl_find_object object;
    if (_dl_find_object((void *)address, &object) != 0)
        return NULL;
    const struct link_map *map = object.dlfo_link_map;
    *module = (struct module){
        .path = map->l_name[0] != '\0' ? map->l_name : executable_path(),
        .bias = map->l_addr,
        .range = loaded_range(&object),
    };
    return map;
}

bool module_find(uintptr_t address, stack_id stack, struct module *module)
{
    /* Of the modules that have been at this address, the first to go after the stack was made. */
    const struct watched *unloaded = NULL;
    for (const struct watched *each = newest; each != NULL; each = each->older)
        if (stack != STACK_NONE && stack <= each->last_stack &&
            range_holds(each->module.range, address))
            unloaded = each;
    if (unloaded == NULL)
        return find_loaded(address, module) != NULL;
    *module = unloaded->module;
    return true;
}

bool module_is_system(const char *path)
{
    static const char *const folders[] = {"/lib/",      "/lib64/",     "/bin/",         "/sbin/",
                                          "/usr/lib/",  "/usr/lib64/", "/usr/libexec/", "/usr/bin/",
                                          "/usr/sbin/", "linux-vdso"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (strncmp(path, folders[i], strlen(folders[i])) == 0)
            return true;
    return false;
}

bool module_is_other_library(const char *path)
{
    static const char *const own[] = {"/libc.so", "/ld-", "/libstdc++", "/libc++", "/libheapguard"};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (strstr(path, own[i]) != NULL)
            return false;
    return module_is_system(path) && strstr(path, ".so") != NULL;
}

uintptr_t module_first_user_frame(stack_id stack)
{
    struct stack frames = trace_stack(stack);
    for (size_t i = 0; i < frames.count; i++) {
        struct module module;
        if (!range_holds(self_code(), frames.pcs[i]) &&
            !(module_find(frames.pcs[i], stack, &module) && module_is_system(module.path)))
            return frames.pcs[i];
    }
    return 0;
}

/* Read from its program headers, as the loader calls malloc before _dl_find_object works. */
struct range module_loader(void)
{
    uintptr_t base = _r_debug.r_ldbase;
    const ElfW(Ehdr) *file = (const void *)base;
    const ElfW(Phdr) *segments = (const void *)(base + file->e_phoff);
    uintptr_t end = base;
    for (size_t i = 0; i < file->e_phnum; i++)
        if (segments[i].p_type == PT_LOAD)
            end = base + segments[i].p_vaddr + segments[i].p_memsz;
    return (struct range){base, end};
}

static struct watched *new_watched(size_t path_bytes)
{
    static struct range pool;
    size_t bytes = align_up(sizeof(struct watched) + path_bytes, _Alignof(struct watched));
    if (range_length(pool) < bytes) {
        uintptr_t start = (uintptr_t)pages_map(POOL_BYTES);
        if (start == 0)
            return NULL;
        pool = (struct range){start, start + POOL_BYTES};
    }
    pool.start += bytes;
    return (struct watched *)(pool.start - bytes);
}

bool module_watch(uintptr_t pc)
{
    struct module module;
    const struct link_map *map = find_loaded(pc, &module);
    /* Code outside any module has no tables, so its rule never changes. */
    if (map == NULL || module_of_link_map(map) != NULL)
        return true;
    size_t length = strnlen(module.path, PATH_MAX);
    struct watched *entry = new_watched(length + 1);
    if (entry == NULL || !table_set(&watched_by_link_map, (uintptr_t)map, (uintptr_t)entry))
        return false;
    entry->older = newest;
    entry->module = module;
    entry->module.path = memcpy(entry->path, module.path, length);
    newest = entry;
    return true;
}

static struct watched *watched_at(const void *link_map)
{
    return (struct watched *)table_get(&watched_by_link_map, (uintptr_t)link_map);
}

const struct module *module_of_link_map(const void *pointer)
{
    return watched_at(pointer) != NULL ? &watched_at(pointer)->module : NULL;
}

void module_unwatch(const void *link_map, stack_id last_stack)
{
    watched_at(link_map)->last_stack = last_stack;
    table_forget(&watched_by_link_map,
                 (struct range){(uintptr_t)link_map, (uintptr_t)link_map + 1});
}
