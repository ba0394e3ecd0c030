/* Plain libelf and libdw, not libdwfl, whose search for debug information may go to the network. */
#include "explainer/debug/binary.h"

#include "explainer/debug/callee.h"
#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "explainer/support/allocate.h"
#include "explainer/support/strings.h"

#include <dwarf.h>
#include <elfutils/libdwelf.h>
#include <fcntl.h>
#include <gelf.h>
#include <string.h>
#include <sys/stat.h>

struct binary {
    struct binary *next;
    const char *path;
    uint64_t bias;
    Elf *elf;
    Elf *debug_elf; /* `elf` itself, unless the debug information was split off */
    Dwarf *dwarf;   /* NULL until it is needed */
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

static bool have_same_build_id(Elf *one, Elf *other)
{
    const void *ids[2] = {NULL, NULL};
    ssize_t length = dwelf_elf_gnu_build_id(one, &ids[0]);
    return length <= 0 || (length == dwelf_elf_gnu_build_id(other, &ids[1]) &&
                           memcmp(ids[0], ids[1], (size_t)length) == 0);
}

/* As `objcopy --add-gnu-debuglink` leaves it, in the same folder. */
static Elf *open_debug_file(const struct binary *binary)
{
    GElf_Word checksum = 0;
    const char *name = dwelf_elf_gnu_debuglink(binary->elf, &checksum);
    int folder = (int)(basename(binary->path) - binary->path);
    time_t modified = 0;
    Elf *elf = name != NULL
                   ? open_elf(string_format("%.*s%s", folder, binary->path, name), &modified)
                   : NULL;
    return elf != NULL && have_same_build_id(binary->elf, elf) ? elf : NULL;
}

/* A file's headers and notes, with its build id, are loaded as they are. */
static bool is_what_was_loaded(Elf *elf, uint64_t bias)
{
    size_t size = 0;
    const unsigned char *file = (const void *)elf_rawfile(elf, &size);
    GElf_Phdr segment;
    for (int i = 0; file != NULL && gelf_getphdr(elf, i, &segment) != NULL; i++) {
        bool is_start = segment.p_type == PT_LOAD && segment.p_offset == 0;
        size_t length = is_start ? sizeof(GElf_Ehdr) : 0;
        if (segment.p_type == PT_NOTE || segment.p_type == PT_PHDR)
            length = segment.p_filesz;
        for (size_t at = 0; at < length; at++)
            if (segment.p_offset + at >= size ||
                memory_byte(bias + segment.p_vaddr + at) != file[segment.p_offset + at])
                return false;
    }
    return file != NULL;
}

/* The kernel keeps the executable for as long as it runs, whatever has taken its name. */
static void open_loaded(struct binary *binary, const struct address_info *info)
{
    binary->elf = open_elf(info->module, &binary->built);
    if (info->unloaded || is_what_was_loaded(binary->elf, info->bias))
        return;
    Elf *running = open_elf(string_format("/proc/%d/exe", question.process), &binary->built);
    binary->elf = is_what_was_loaded(running, info->bias) ? running : NULL;
}

struct binary *binary_open(const struct address_info *info)
{
    static struct binary *opened;
    struct binary *binary = opened;
    if (info->module == NULL)
        return NULL;
    while (binary != NULL && (binary->path != info->module || binary->bias != info->bias))
        binary = binary->next;
    if (binary == NULL) {
        binary = allocate(1, sizeof *binary);
        *binary = (struct binary){opened, info->module, .bias = info->bias};
        opened = binary;
        open_loaded(binary, info);
        Elf *split = binary->elf != NULL ? open_debug_file(binary) : NULL;
        binary->debug_elf = split != NULL ? split : binary->elf;
    }
    return binary->elf != NULL ? binary : NULL;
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

static Dwarf *dwarf_of(struct binary *binary)
{
    if (binary->dwarf == NULL)
        binary->dwarf = dwarf_begin_elf(binary->debug_elf, DWARF_C_READ, NULL);
    return binary->dwarf;
}

/* Under -gsplit-dwarf, all but the lines is in a file beside the object. */
static void follow_skeleton(Dwarf_Die *unit)
{
    uint8_t type = 0;
    Dwarf_Die split;
    if (dwarf_cu_info(unit->cu, NULL, &type, NULL, &split, NULL, NULL, NULL) == 0 &&
        type == DW_UT_skeleton && split.cu != NULL)
        *unit = split;
}

bool binary_next_unit(struct binary *binary, Dwarf_CU **cursor, Dwarf_Die *unit)
{
    if (dwarf_get_units(dwarf_of(binary), *cursor, cursor, NULL, NULL, unit, NULL) != 0)
        return false;
    follow_skeleton(unit);
    return true;
}

bool binary_unit(struct binary *binary, uint64_t address, Dwarf_Die *unit)
{
    if (dwarf_addrdie(dwarf_of(binary), address, unit) != NULL) {
        follow_skeleton(unit);
        return true;
    }
    /* clang writes no index of addresses. */
    for (Dwarf_CU *cursor = NULL; binary_next_unit(binary, &cursor, unit);)
        if (dwarf_haspc(unit, address) > 0)
            return true;
    return false;
}

const void *binary_section(const struct binary *binary, const char *name, size_t *size)
{
    size_t names = 0;
    if (binary == NULL || elf_getshdrstrndx(binary->elf, &names) != 0)
        return NULL;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(binary->elf, section)) != NULL;) {
        GElf_Shdr header;
        const char *own = gelf_getshdr(section, &header) != NULL
                              ? elf_strptr(binary->elf, names, header.sh_name)
                              : NULL;
        Elf_Data *data = strcmp(or_empty(own), name) == 0 ? elf_getdata(section, NULL) : NULL;
        if (data != NULL && data->d_buf != NULL) {
            *size = data->d_size;
            return data->d_buf;
        }
    }
    return NULL;
}
