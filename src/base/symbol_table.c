#include "base/symbol_table.h"

#include <link.h>
#include <string.h>

struct bytes {
    const char *start;
    size_t size;
};

/* Empty unless all of it is there. */
static struct bytes part_of(struct bytes whole, uint64_t offset, uint64_t size)
{
    bool fits = offset <= whole.size && size <= whole.size - offset;
    return fits ? (struct bytes){whole.start + offset, size} : (struct bytes){whole.start, 0};
}

static bool read_entry(struct bytes table, size_t index, void *entry, size_t size)
{
    struct bytes found = part_of(table, index * size, size);
    memcpy(entry, found.start, found.size);
    return found.size != 0;
}

static struct bytes contents_of(struct bytes file, const ElfW(Shdr) * section)
{
    return part_of(file, section->sh_offset, section->sh_size);
}

static struct symbol_code search(struct bytes file, struct bytes sections, const ElfW(Shdr) * table,
                                 const char *name)
{
    ElfW(Shdr) names = {0};
    ElfW(Shdr) text = {0};
    ElfW(Sym) symbol;
    read_entry(sections, table->sh_link, &names, sizeof names);
    for (size_t i = 0; read_entry(contents_of(file, table), i, &symbol, sizeof symbol); i++) {
        struct bytes own = part_of(contents_of(file, &names), symbol.st_name, strlen(name) + 1);
        if (ELF64_ST_TYPE(symbol.st_info) != STT_FUNC || own.size == 0 ||
            memcmp(own.start, name, own.size) != 0 ||
            !read_entry(sections, symbol.st_shndx, &text, sizeof text))
            continue;
        struct bytes code =
            part_of(contents_of(file, &text), symbol.st_value - text.sh_addr, symbol.st_size);
        return (struct symbol_code){symbol.st_value, code.start, code.size};
    }
    return (struct symbol_code){0};
}

struct symbol_code symbol_table_find(const void *file, size_t size, const char *name)
{
    struct bytes whole = {file, size};
    ElfW(Ehdr) header = {0};
    ElfW(Shdr) section;
    read_entry(whole, 0, &header, sizeof header);
    struct bytes sections = part_of(whole, header.e_shoff, header.e_shnum * sizeof section);
    for (size_t i = 0; read_entry(sections, i, &section, sizeof section); i++)
        if (section.sh_type == SHT_SYMTAB)
            return search(whole, sections, &section, name);
    return (struct symbol_code){0};
}
