#include "base/imports.h"

#include "base/pages.h"
#include "base/text.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <gnu/libc-version.h>
#include <link.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

static const struct link_map *self, *libc;
static bool has_own_libraries;

struct reference {
    const char *name;
    const ElfW(Sym) * symbol;
    void **slot;
    bool is_call; /* so the loader may not have filled the slot yet */
};

/* Calls `visit` until it returns true, and says whether it did. */
typedef bool reference_visitor(struct reference reference, const char *name, void *symbol);

static const struct link_map *module_at(const void *address)
{
    struct dl_find_object object;
    return _dl_find_object((void *)address, &object) == 0 ? object.dlfo_link_map : NULL;
}

/* glibc has already turned the addresses among these into real ones, but for the vDSO's. */
static uintptr_t dynamic_entry(const struct link_map *module, ElfW(Sxword) tag)
{
    for (const ElfW(Dyn) *entry = module->l_ld; entry != NULL && entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_ptr;
    return 0;
}

static bool visit_references(const struct link_map *module, reference_visitor *visit,
                             const char *name, void *symbol)
{
    static const ElfW(Sxword) tables[][2] = {{DT_RELA, DT_RELASZ}, {DT_JMPREL, DT_PLTRELSZ}};
    const ElfW(Sym) *symbols = (const void *)dynamic_entry(module, DT_SYMTAB);
    const char *names = (const void *)dynamic_entry(module, DT_STRTAB);
    for (size_t table = 0; table < COUNT_OF(tables) && symbols && names; table++) {
        const ElfW(Rela) *relocations = (const void *)dynamic_entry(module, tables[table][0]);
        size_t count = dynamic_entry(module, tables[table][1]) / sizeof *relocations;
        for (size_t i = 0; relocations != NULL && i < count; i++) {
            const ElfW(Sym) *wanted = &symbols[ELF64_R_SYM(relocations[i].r_info)];
            struct reference reference = {names + wanted->st_name, wanted,
                                          (void **)(module->l_addr + relocations[i].r_offset),
                                          tables[table][0] == DT_JMPREL};
            if (wanted != symbols && visit(reference, name, symbol))
                return true;
        }
    }
    return false;
}

static void bind_anew(void **slot, void *symbol)
{
    uintptr_t page = align_down((uintptr_t)slot, page_size());
    if (symbol != NULL && pages_allow((struct range){page, page + page_size()}))
        *slot = symbol;
}

static bool is_preloaded(const char *file)
{
    for (char **variable = environ; variable != NULL && *variable != NULL; variable++)
        for (const char *at = *variable; starts_with(*variable, "LD_PRELOAD=") && *at != '\0'; at++)
            if (starts_with(at, file))
                return true;
    return false;
}

static bool is_own(const struct link_map *module)
{
    static const char *const system_folders[] = {"/lib", "/usr/lib"};
    static const char *const system_files[] = {"libheapguard", "libmyalloc.so", "libstdc++.so",
                                               "libc++",       "libm.so",       "libgcc_s.so",
                                               "linux-vdso",   LIBC_SO,         LD_SO};
    if (module == NULL || module == self)
        return false;
    const char *file = module->l_name;
    for (const char *at = file; *at != '\0'; at++)
        file = *at == '/' ? at + 1 : file;
    for (size_t i = 0; i < COUNT_OF(system_folders); i++)
        if (starts_with(module->l_name, system_folders[i]))
            return false;
    for (size_t i = 0; i < COUNT_OF(system_files); i++)
        if (starts_with(file, system_files[i]))
            return false;
    return *file == '\0' || !is_preloaded(file);
}

/* Opened only when it is needed, as that calls malloc. */
static void *in_libc(const char *name)
{
    static void *handle;
    if (handle == NULL)
        handle = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
    return dlsym(handle != NULL ? handle : RTLD_NEXT, name);
}

/* Before 2.36, RTLD_NEXT gives the oldest version of a function, and libc's handle the current. */
void *imports_system_function(const char *name)
{
    if (libc != NULL && self->l_next == libc)
        return in_libc(name);
    void *next = dlsym(RTLD_NEXT, name);
    const struct link_map *module = module_at(next);
    return libc != NULL && (next == NULL || module == libc || is_own(module)) ? in_libc(name)
                                                                              : next;
}

/* We are linked with -z now, so each slot is filled. */
static bool restore(struct reference reference, const char *name, void *symbol)
{
    (void)name, (void)symbol;
    if (reference.symbol->st_info == ELF64_ST_INFO(STB_GLOBAL, STT_FUNC) &&
        reference.symbol->st_shndx == SHN_UNDEF && module_at(*reference.slot) != libc &&
        is_own(module_at(*reference.slot)))
        bind_anew(reference.slot, imports_system_function(reference.name));
    return false;
}

void imports_restore(void)
{
    if (self != NULL)
        return;
    self = module_at(&self);
    libc = self != NULL ? module_at(gnu_get_libc_version()) : NULL;
    if (libc == NULL || self == _r_debug.r_map)
        return;
    visit_references(self, restore, NULL, NULL);
    for (const struct link_map *module = self->l_next; module != NULL; module = module->l_next)
        has_own_libraries |= is_own(module);
}

void *imports_own_symbol(const char *name)
{
    void *next = has_own_libraries ? dlsym(RTLD_NEXT, name) : NULL;
    return is_own(module_at(next)) ? next : NULL;
}

static bool step_aside(struct reference reference, const char *name, void *symbol)
{
    if (strcmp(reference.name, name) == 0 &&
        (module_at(*reference.slot) == self ||
         (reference.is_call && module_at(dlsym(RTLD_DEFAULT, name)) == self)))
        bind_anew(reference.slot, symbol);
    return false;
}

void imports_step_aside(const char *name, void *symbol)
{
    for (const struct link_map *module = _r_debug.r_map; module != NULL; module = module->l_next)
        if (module != self)
            visit_references(module, step_aside, name, symbol);
}

static bool has_prefix(struct reference reference, const char *prefix, void *symbol)
{
    (void)symbol;
    return starts_with(reference.name, prefix);
}

bool imports_refer_to(const void *address, const char *prefix)
{
    const struct link_map *module = module_at(address);
    return module != NULL && visit_references(module, has_prefix, prefix, NULL);
}

bool imports_any_own_module(bool (*test)(const void *address))
{
    for (const struct link_map *module = _r_debug.r_map; module != NULL; module = module->l_next)
        if (is_own(module) && test(module->l_ld))
            return true;
    return false;
}

bool imports_name_ends_in(const char *ending)
{
    const struct link_map *program = module_at((void *)getauxval(AT_ENTRY));
    const void *names = program != NULL ? (const void *)dynamic_entry(program, DT_STRTAB) : NULL;
    return names != NULL &&
           memmem(names, dynamic_entry(program, DT_STRSZ), ending, strlen(ending) + 1) != NULL;
}

bool imports_has_rebuilt_code(void)
{
    return imports_name_ends_in("_noabort") || imports_name_ends_in("_heapguard_cc_v1") ||
           imports_name_ends_in("__asan_init") || imports_name_ends_in("__asan_register_globals");
}
