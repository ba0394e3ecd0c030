/* Plain libelf and libdw, not libdwfl, whose search for debug information may go to the network. */
#include "symbolizer/binary.h"

#include "runtime/trace/modules.h"
#include "symbolizer/callee.h"

#include <elfutils/libdwelf.h>
#include <fcntl.h>
#include <gelf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct binary {
    struct binary *next;
    const char *path;
    Elf *elf;
    Elf *debug_elf; /* `elf` itself, unless the debug information was split off */
    Dwarf *dwarf;
    time_t built;
};

static Elf *open_elf(const char *path, time_t *modified)
{
    struct stat file;
    int descriptor = open(path, O_RDONLY | O_NONBLOCK);
    if (descriptor < 0 || fstat(descriptor, &file) != 0 || !S_ISREG(file.st_mode))
        return NULL;
    *modified = file.st_mtime;
    elf_version(EV_CURRENT);
    return elf_begin(descriptor, ELF_C_READ_MMAP, NULL);
}

/* As `objcopy --add-gnu-debuglink` leaves it, in the same folder. */
static Elf *open_debug_file(const struct binary *binary)
{
    GElf_Word checksum = 0;
    const char *name = dwelf_elf_gnu_debuglink(binary->elf, &checksum);
    int folder = (int)(basename(binary->path) - binary->path);
    char *path = NULL;
    if (name == NULL || asprintf(&path, "%.*s%s", folder, binary->path, name) < 0)
        return NULL;
    time_t modified = 0;
    Elf *elf = open_elf(path, &modified);
    free(path);
    return elf;
}

struct binary *binary_open(const char *path)
{
    static struct binary *opened;
    struct binary *binary = opened;
    while (binary != NULL && strcmp(binary->path, path) != 0)
        binary = binary->next;
    if (binary == NULL && (binary = malloc(sizeof *binary)) != NULL) {
        *binary = (struct binary){.next = opened, .path = path};
        opened = binary;
        binary->debug_elf = binary->elf = open_elf(path, &binary->built);
        if (binary->elf != NULL && !module_is_system(path)) {
            Elf *split = open_debug_file(binary);
            binary->debug_elf = split != NULL ? split : binary->elf;
            binary->dwarf = dwarf_begin_elf(binary->debug_elf, DWARF_C_READ, NULL);
        }
    }
    return binary != NULL && binary->elf != NULL ? binary : NULL;
}

time_t binary_build_time(const struct binary *binary)
{
    return binary->built;
}

/* Of puts and _IO_puts, the first. */
static bool is_plainer(const char *name, const char *other)
{
    size_t underscores = strspn(name, "_");
    if (other == NULL || underscores != strspn(other, "_"))
        return other == NULL || underscores < strspn(other, "_");
    return strlen(name) < strlen(other);
}

const char *binary_symbol(const struct binary *binary, uint64_t address)
{
    const char *best = NULL;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(binary->debug_elf, section)) != NULL;) {
        GElf_Shdr header;
        if (gelf_getshdr(section, &header) == NULL ||
            (header.sh_type != SHT_SYMTAB && header.sh_type != SHT_DYNSYM))
            continue;
        Elf_Data *table = elf_getdata(section, NULL);
        GElf_Sym symbol;
        for (int i = 0; gelf_getsym(table, i, &symbol) != NULL; i++) {
            if (address - symbol.st_value >= symbol.st_size || symbol.st_shndx == SHN_UNDEF ||
                GELF_ST_TYPE(symbol.st_info) == STT_TLS)
                continue;
            const char *name = elf_strptr(binary->debug_elf, header.sh_link, symbol.st_name);
            if (name != NULL && is_plainer(name, best))
                best = name;
        }
    }
    return best;
}

const char *binary_callee(const struct binary *binary, uint64_t return_address)
{
    return callee_before(binary->elf, return_address);
}

bool binary_is_constant(const struct binary *binary, uint64_t address)
{
    GElf_Phdr segment;
    for (int i = 0; gelf_getphdr(binary->elf, i, &segment) != NULL; i++)
        if (address - segment.p_vaddr < segment.p_memsz &&
            (segment.p_type == PT_GNU_RELRO ||
             (segment.p_type == PT_LOAD && (segment.p_flags & PF_W) == 0)))
            return true;
    return false;
}

bool binary_unit(const struct binary *binary, uint64_t address, Dwarf_Die *unit)
{
    if (binary->dwarf == NULL)
        return false;
    if (dwarf_addrdie(binary->dwarf, address, unit) != NULL)
        return true;
    /* clang writes no index of addresses. */
    for (Dwarf_CU *each = NULL;
         dwarf_get_units(binary->dwarf, each, &each, NULL, NULL, unit, NULL) == 0;)
        if (dwarf_haspc(unit, address) > 0)
            return true;
    return false;
}
