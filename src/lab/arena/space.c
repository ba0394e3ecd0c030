#include "lab/arena/space.h"

#include "base/pages.h"

struct range space_map(size_t bytes)
{
    size_t page = page_size();
    size_t inner = align_up(bytes, page);
    uintptr_t guard = bytes <= PTRDIFF_MAX ? (uintptr_t)pages_reserve(inner + 2 * page) : 0;
    if (guard == 0)
        return (struct range){0, 0};
    struct range space = {guard + page, guard + page + bytes};
    if (pages_allow((struct range){space.start, space.start + inner}))
        return space;
    space_unmap(space);
    return (struct range){0, 0};
}

void space_unmap(struct range space)
{
    size_t page = page_size();
    pages_unmap((void *)(space.start - page), align_up(space.end - space.start, page) + 2 * page);
}
