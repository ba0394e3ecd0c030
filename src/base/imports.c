#include "base/imports.h"

#include "base/pages.h"

#include <dlfcn.h>
#include <link.h>
#include <string.h>
#include <sys/auxv.h>

struct imports {
    struct range program;
    uintptr_t bias;
    const ElfW(Sym) * symbols;
    const char *names;
};

/* glibc has already turned the addresses among these into real ones. */
static uintptr_t dynamic_entry(const struct link_map *map, ElfW(Sxword) tag)
{
    for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_ptr;
    return 0;
}

/* We are linked with -z now, so each slot is filled, and read-only by now. */
static void restore(const struct imports *imports, const ElfW(Rela) * relocation)
{
    const ElfW(Sym) *symbol = &imports->symbols[ELF64_R_SYM(relocation->r_info)];
    uintptr_t *slot = (uintptr_t *)(imports->bias + relocation->r_offset);
    if (ELF64_ST_TYPE(symbol->st_info) != STT_FUNC || !range_holds(imports->program, *slot) ||
        ELF64_ST_BIND(symbol->st_info) != STB_GLOBAL || symbol->st_shndx != SHN_UNDEF)
        return;
    void *function = dlsym(RTLD_NEXT, imports->names + symbol->st_name);
    uintptr_t page = align_down((uintptr_t)slot, page_size());
    if (function != NULL && pages_allow((struct range){page, page + page_size()}))
        *slot = (uintptr_t)function;
}

void imports_restore(void)
{
    static const ElfW(Sxword) tables[][2] = {{DT_RELA, DT_RELASZ}, {DT_JMPREL, DT_PLTRELSZ}};
    struct dl_find_object program;
    struct dl_find_object self;
    if (_dl_find_object((void *)getauxval(AT_ENTRY), &program) != 0 ||
        _dl_find_object((void *)tables, &self) != 0 || self.dlfo_link_map == program.dlfo_link_map)
        return;
    const struct link_map *map = self.dlfo_link_map;
    struct imports imports = {
        {(uintptr_t)program.dlfo_map_start, (uintptr_t)program.dlfo_map_end},
        map->l_addr,
        (const void *)dynamic_entry(map, DT_SYMTAB),
        (const void *)dynamic_entry(map, DT_STRTAB),
    };
    for (size_t table = 0; table < COUNT_OF(tables) && imports.symbols && imports.names; table++) {
        const ElfW(Rela) *relocations = (const void *)dynamic_entry(map, tables[table][0]);
        size_t count = dynamic_entry(map, tables[table][1]) / sizeof *relocations;
        for (size_t i = 0; relocations != NULL && i < count; i++)
            restore(&imports, &relocations[i]);
    }
}

bool imports_name_ends_in(const char *ending)
{
    struct dl_find_object program;
    if (_dl_find_object((void *)getauxval(AT_ENTRY), &program) != 0)
        return false;
    const void *names = (const void *)dynamic_entry(program.dlfo_link_map, DT_STRTAB);
    size_t bytes = dynamic_entry(program.dlfo_link_map, DT_STRSZ);
    return names != NULL && memmem(names, bytes, ending, strlen(ending) + 1) != NULL;
}

bool imports_has_rebuilt_code(void)
{
    return imports_name_ends_in("_noabort");
}
