#include "cli/executable.h"

#include "base/private_variables.h"
#include "cli/complain.h"

#include <fcntl.h>
#include <gelf.h>
#include <link.h>
#include <string.h>
#include <unistd.h>

/* The linker's name for this program's own header. */
extern const ElfW(Ehdr) __ehdr_start HIDDEN;

/* Each of these replaces malloc. */
static const struct {
    const char *symbol, *name;
} sanitizers[] = {
    {"__asan_init", "address"}, {"__hwasan_init", "hwaddress"}, {"__tsan_init", "thread"},
    {"__msan_init", "memory"},  {"__lsan_init", "leak"},
};

struct symbols {
    bool defines_malloc, imports_sanitizer;
    const char *sanitizer;
};

static Elf *open_elf(int descriptor)
{
    elf_version(EV_CURRENT);
    return elf_begin(descriptor, ELF_C_READ_MMAP, NULL);
}

static void read_symbols(Elf *elf, GElf_Word table_type, struct symbols *found)
{
    GElf_Shdr header;
    GElf_Sym symbol;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section)) != NULL;) {
        if (gelf_getshdr(section, &header) == NULL || header.sh_type != table_type)
            continue;
        for (int i = 0; gelf_getsym(elf_getdata(section, NULL), i, &symbol) != NULL; i++) {
            const char *name = elf_strptr(elf, header.sh_link, symbol.st_name) ?: "";
            bool defined = symbol.st_shndx != SHN_UNDEF;
            if (!defined && GELF_ST_BIND(symbol.st_info) == STB_WEAK)
                continue;
            found->defines_malloc |= defined && strcmp(name, "malloc") == 0;
            for (size_t j = 0; j < COUNT_OF(sanitizers) && found->sanitizer == NULL; j++)
                if (strcmp(name, sanitizers[j].symbol) == 0)
                    *found = (struct symbols){found->defines_malloc, !defined, sanitizers[j].name};
        }
    }
}

static enum linkage linkage_by_loader(Elf *elf)
{
    GElf_Ehdr header;
    GElf_Phdr segment;
    size_t size = 0;
    const char *bytes = elf_rawfile(elf, &size);
    if (gelf_getehdr(elf, &header) == NULL)
        return LINKAGE_NOT_A_PROGRAM;
    if (memcmp(header.e_ident, __ehdr_start.e_ident, EI_VERSION) != 0 ||
        header.e_machine != __ehdr_start.e_machine)
        return LINKAGE_FOREIGN;
    for (int i = 0; i < header.e_phnum && header.e_entry != 0; i++) {
        if (gelf_getphdr(elf, i, &segment) == NULL ||
            (segment.p_filesz != 0 &&
             (segment.p_offset > size || segment.p_filesz > size - segment.p_offset)))
            return LINKAGE_NOT_A_PROGRAM;
        if (segment.p_type == PT_INTERP)
            return memmem(bytes + segment.p_offset, segment.p_filesz, "ld-musl", strlen("ld-musl"))
                       ? LINKAGE_OTHER_LIBC
                       : LINKAGE_DYNAMIC;
    }
    return header.e_phnum != 0 && header.e_entry != 0 ? LINKAGE_STATIC : LINKAGE_NOT_A_PROGRAM;
}

/* Unlike a symbol, a string survives strip. */
static bool mentions(Elf *elf, const char *string)
{
    size_t size = 0;
    const char *bytes = elf_rawfile(elf, &size);
    return memmem(bytes, size, string, strlen(string)) != NULL;
}

/* Code from `heapguard cc` calls AddressSanitizer's functions too, and our library answers. */
static bool sanitizer_is_ours(Elf *elf, const struct symbols *symbols)
{
    if (strcmp(symbols->sanitizer, "address") != 0)
        return false;
    if (!symbols->imports_sanitizer)
        return mentions(elf, VARIABLE_LAUNCHED);
    return mentions(elf, "libheapguard.so") && !mentions(elf, "libasan.so") &&
           !mentions(elf, "libclang_rt.asan");
}

static enum linkage linkage_of(Elf *elf, struct symbols *symbols)
{
    enum linkage linkage = linkage_by_loader(elf);
    if (linkage != LINKAGE_DYNAMIC && linkage != LINKAGE_STATIC)
        return linkage;
    read_symbols(elf, SHT_DYNSYM, symbols);
    /* A sanitizer that was linked in statically exports malloc, but maybe not its own name. */
    if (symbols->defines_malloc)
        read_symbols(elf, SHT_SYMTAB, symbols);
    if (symbols->sanitizer != NULL && !sanitizer_is_ours(elf, symbols))
        return LINKAGE_SANITIZED;
    if (linkage == LINKAGE_DYNAMIC && !symbols->defines_malloc)
        return linkage;
    if (mentions(elf, VARIABLE_LAUNCHED))
        return LINKAGE_HEAPGUARD;
    return linkage == LINKAGE_STATIC ? linkage : LINKAGE_OWN_MALLOC;
}

struct executable executable_examine(int descriptor)
{
    Elf *elf = open_elf(descriptor);
    struct symbols symbols = {0};
    enum linkage linkage = linkage_of(elf, &symbols);
    elf_end(elf);
    return (struct executable){linkage, symbols.sanitizer};
}

struct text executable_section(const char *path, const char *name)
{
    struct text copy = {0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    Elf *elf = open_elf(descriptor);
    GElf_Shdr header;
    size_t names = 0;
    elf_getshdrstrndx(elf, &names);
    for (Elf_Scn *section = NULL; !copy.bytes && (section = elf_nextscn(elf, section)) != NULL;) {
        const char *its =
            gelf_getshdr(section, &header) ? elf_strptr(elf, names, header.sh_name) : 0;
        Elf_Data *data = its != NULL && strcmp(its, name) == 0 ? elf_getdata(section, NULL) : NULL;
        if (data != NULL && data->d_buf != NULL) {
            copy = text_over(allocated(data->d_size + 1), data->d_size + 1);
            text_add_bytes(&copy, data->d_buf, data->d_size);
        }
    }
    elf_end(elf);
    close(descriptor);
    return copy;
}
