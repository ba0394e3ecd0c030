#include "explainer/debug/callee.h"

#include "arch/calls.h"

#include <gelf.h>

static const char *bytes_at(void *elf, uint64_t address, size_t count)
{
    size_t size = 0;
    const char *file = elf_rawfile(elf, &size);
    GElf_Phdr segment;
    for (int i = 0; file != NULL && gelf_getphdr(elf, i, &segment) != NULL; i++) {
        uint64_t offset = segment.p_offset + address - segment.p_vaddr;
        if (segment.p_type == PT_LOAD && address - segment.p_vaddr < segment.p_filesz &&
            offset < size && count <= size - offset)
            return file + offset;
    }
    return NULL;
}

static const char *symbol_name(Elf *elf, size_t table, uint64_t index)
{
    Elf_Scn *section = elf_getscn(elf, table);
    GElf_Shdr header;
    GElf_Sym symbol;
    if (gelf_getshdr(section, &header) == NULL ||
        gelf_getsym(elf_getdata(section, NULL), (int)index, &symbol) == NULL)
        return NULL;
    return elf_strptr(elf, header.sh_link, symbol.st_name);
}

const char *callee_before(Elf *elf, uint64_t return_address)
{
    uint64_t slot = arch_slot_of_call((struct code){bytes_at, elf}, return_address);
    for (Elf_Scn *section = NULL; slot != 0 && (section = elf_nextscn(elf, section)) != NULL;) {
        GElf_Shdr header;
        GElf_Rela relocation;
        if (gelf_getshdr(section, &header) == NULL || header.sh_type != SHT_RELA)
            continue;
        for (int i = 0; gelf_getrela(elf_getdata(section, NULL), i, &relocation) != NULL; i++)
            if (relocation.r_offset == slot && GELF_R_SYM(relocation.r_info) != 0)
                return symbol_name(elf, header.sh_link, GELF_R_SYM(relocation.r_info));
    }
    return NULL;
}
