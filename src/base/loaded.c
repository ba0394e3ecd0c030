#include "base/loaded.h"

#include <link.h>
#include <stdatomic.h>
#include <sys/auxv.h>

/* The kernel's list lies on the stack, where the program may overwrite it. So it is read once, by
 * the first look-up, at start-up. */
static size_t program_segments(const ElfW(Phdr) * *segments)
{
    static _Atomic uintptr_t address, count;
    if (count == 0) {
        address = getauxval(AT_PHDR);
        count = getauxval(AT_PHNUM);
    }
    size_t known = count;
    *segments = (const void *)atomic_load(&address);
    return known;
}

struct range loaded_range(const struct dl_find_object *object)
{
    struct range range = {(uintptr_t)object->dlfo_map_start, (uintptr_t)object->dlfo_map_end};
    const struct link_map *map = object->dlfo_link_map;
    if (map->l_name[0] != '\0')
        return range;
    const ElfW(Phdr) *segments = NULL;
    for (size_t i = program_segments(&segments); i-- > 0;) {
        uintptr_t start = map->l_addr + segments[i].p_vaddr;
        if (segments[i].p_type == PT_LOAD)
            range = (struct range){min_size(range.start, start),
                                   max_size(range.end, start + segments[i].p_memsz)};
    }
    return range;
}
