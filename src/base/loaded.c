#include "base/loaded.h"

#include <link.h>
#include <sys/auxv.h>

struct range loaded_range(const struct dl_find_object *object)
{
    struct range range = {(uintptr_t)object->dlfo_map_start, (uintptr_t)object->dlfo_map_end};
    const struct link_map *map = object->dlfo_link_map;
    if (map->l_name[0] != '\0')
        return range;
    const ElfW(Phdr) *segments = (const void *)getauxval(AT_PHDR);
    for (size_t i = getauxval(AT_PHNUM); i-- > 0;) {
        uintptr_t start = map->l_addr + segments[i].p_vaddr;
        if (segments[i].p_type == PT_LOAD)
            range = (struct range){min_size(range.start, start),
                                   max_size(range.end, start + segments[i].p_memsz)};
    }
    return range;
}
