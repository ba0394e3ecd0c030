#include "cli/executable.h"

#include "base/private_variables.h"

#include <link.h>
#include <string.h>

/* The linker's name for this program's own header. */
extern const ElfW(Ehdr) __ehdr_start HIDDEN;

/* Each of these replaces malloc. */
static const struct {
    const char *symbol, *name;
} sanitizers[] = {
    {"__asan_init", "address"}, {"__hwasan_init", "hwaddress"}, {"__tsan_init", "thread"},
    {"__msan_init", "memory"},  {"__lsan_init", "leak"},
};

struct image {
    const char *bytes;
    size_t count;
    const ElfW(Ehdr) * header;
    bool defines_malloc;
    const char *sanitizer;
    bool imports_sanitizer;
};

/* NULL unless it lies in the file. */
static const void *part(const struct image *image, size_t offset, size_t bytes, size_t alignment)
{
    bool inside = offset <= image->count && bytes <= image->count - offset;
    return inside && offset % alignment == 0 ? image->bytes + offset : NULL;
}

#define ARRAY(image, type, offset, count)                                                          \
    (const type *)part(image, offset, (count) * sizeof(type), _Alignof(type))

static void note_symbol(struct image *image, const char *name, bool defined)
{
    image->defines_malloc |= defined && name[0] == 'm' && strcmp(name, "malloc") == 0;
    for (size_t i = 0; name[0] == '_' && name[1] == '_' && i < COUNT_OF(sanitizers); i++)
        if (image->sanitizer == NULL && strcmp(name, sanitizers[i].symbol) == 0) {
            image->sanitizer = sanitizers[i].name;
            image->imports_sanitizer = !defined;
        }
}

static void read_symbols(struct image *image, ElfW(Word) table_type)
{
    size_t section_count = image->header->e_shnum;
    const ElfW(Shdr) *sections = ARRAY(image, ElfW(Shdr), image->header->e_shoff, section_count);
    for (size_t i = 0; sections != NULL && i < section_count; i++) {
        if (sections[i].sh_type != table_type || sections[i].sh_link >= section_count)
            continue;
        size_t count = sections[i].sh_size / sizeof(ElfW(Sym));
        size_t name_bytes = sections[sections[i].sh_link].sh_size;
        const ElfW(Sym) *symbols = ARRAY(image, ElfW(Sym), sections[i].sh_offset, count);
        const char *names = ARRAY(image, char, sections[sections[i].sh_link].sh_offset, name_bytes);
        if (symbols == NULL || names == NULL || name_bytes == 0 || names[name_bytes - 1] != '\0')
            continue;
        for (size_t j = 0; j < count; j++) {
            bool defined = symbols[j].st_shndx != SHN_UNDEF;
            bool only_asked_after = !defined && ELF64_ST_BIND(symbols[j].st_info) == STB_WEAK;
            if (symbols[j].st_name < name_bytes && !only_asked_after)
                note_symbol(image, names + symbols[j].st_name, defined);
        }
    }
}

static enum linkage linkage_by_loader(const struct image *image)
{
    const ElfW(Ehdr) *header = image->header;
    const ElfW(Phdr) *segments = ARRAY(image, ElfW(Phdr), header->e_phoff, header->e_phnum);
    if (segments == NULL || header->e_phnum == 0 || header->e_entry == 0)
        return LINKAGE_NOT_A_PROGRAM;
    for (size_t i = 0; i < header->e_phnum; i++) {
        const char *loader = ARRAY(image, char, segments[i].p_offset, segments[i].p_filesz);
        if (loader == NULL && segments[i].p_filesz != 0)
            return LINKAGE_NOT_A_PROGRAM;
        if (loader != NULL && segments[i].p_type == PT_INTERP)
            return memmem(loader, segments[i].p_filesz, "ld-musl", strlen("ld-musl")) != NULL
                       ? LINKAGE_OTHER_LIBC
                       : LINKAGE_DYNAMIC;
    }
    return LINKAGE_STATIC;
}

static bool mentions(const struct image *image, const char *string)
{
    return memmem(image->bytes, image->count, string, strlen(string)) != NULL;
}

/* Code from `heapguard cc` calls AddressSanitizer's functions too, and our library answers. */
static bool sanitizer_is_ours(const struct image *image)
{
    if (strcmp(image->sanitizer, "address") != 0)
        return false;
    if (!image->imports_sanitizer)
        return mentions(image, VARIABLE_LAUNCHED);
    return mentions(image, "libheapguard.so") && !mentions(image, "libasan.so") &&
           !mentions(image, "libclang_rt.asan");
}

static enum linkage linkage_of(struct image *image)
{
    if (image->header == NULL)
        return LINKAGE_NOT_A_PROGRAM;
    if (memcmp(image->header->e_ident, __ehdr_start.e_ident, EI_VERSION) != 0 ||
        image->header->e_machine != __ehdr_start.e_machine)
        return LINKAGE_FOREIGN;
    enum linkage linkage = linkage_by_loader(image);
    if (linkage != LINKAGE_DYNAMIC && linkage != LINKAGE_STATIC)
        return linkage;
    read_symbols(image, SHT_DYNSYM);
    /* A sanitizer that was linked in statically exports malloc, but maybe not its own name. */
    if (image->defines_malloc)
        read_symbols(image, SHT_SYMTAB);
    if (image->sanitizer != NULL && !sanitizer_is_ours(image))
        return LINKAGE_SANITIZED;
    if (linkage == LINKAGE_DYNAMIC && !image->defines_malloc)
        return linkage;
    /* Unlike a symbol, this survives strip. */
    if (mentions(image, VARIABLE_LAUNCHED))
        return LINKAGE_HEAPGUARD;
    return linkage == LINKAGE_STATIC ? linkage : LINKAGE_OWN_MALLOC;
}

struct executable executable_examine(const void *bytes, size_t count)
{
    struct image image = {.bytes = bytes, .count = count};
    image.header = ARRAY(&image, ElfW(Ehdr), 0, 1);
    enum linkage linkage = linkage_of(&image);
    return (struct executable){linkage, linkage == LINKAGE_SANITIZED ? image.sanitizer : NULL};
}
