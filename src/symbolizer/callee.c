#include "symbolizer/callee.h"

#include "base/compiler.h"

#include <gelf.h>
#include <string.h>

static const char *bytes_at(Elf *elf, uint64_t address, size_t count)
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

/* Where the instruction at `address` refers to, if it is `opcode` and a distance; or 0. */
static uint64_t target_of(Elf *elf, uint64_t address, const char *opcode)
{
    int32_t distance = 0;
    size_t length = strlen(opcode);
    const char *code = bytes_at(elf, address, length + sizeof distance);
    if (code == NULL || memcmp(code, opcode, length) != 0)
        return 0;
    memcpy(&distance, code + length, sizeof distance);
    return address + length + sizeof distance + (uint64_t)(int64_t)distance;
}

static uint64_t target_of_call(Elf *elf, uint64_t return_address, const char *opcode)
{
    return target_of(elf, return_address - sizeof(int32_t) - strlen(opcode), opcode);
}

/* The slot that the loader fills with the function's address; or 0. */
static uint64_t slot_of_call(Elf *elf, uint64_t return_address)
{
    static const char call[] = "\xE8";
    static const char call_through_slot[] = "\xFF\x15";
    /* A jump through the slot: plain, after endbr64, and after bnd too. */
    static const char *const stubs[] = {"\xFF\x25", "\xF3\x0F\x1E\xFA\xFF\x25",
                                        "\xF3\x0F\x1E\xFA\xF2\xFF\x25"};
    uint64_t stub = target_of_call(elf, return_address, call);
    uint64_t slot = target_of_call(elf, return_address, call_through_slot);
    for (size_t i = 0; i < COUNT_OF(stubs) && stub != 0 && slot == 0; i++)
        slot = target_of(elf, stub, stubs[i]);
    return slot;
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
    GElf_Ehdr file;
    bool is_known = gelf_getehdr(elf, &file) != NULL && file.e_machine == EM_X86_64;
    uint64_t slot = is_known ? slot_of_call(elf, return_address) : 0;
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
