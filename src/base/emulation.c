#include "base/emulation.h"

#include "base/pages.h"

/* qemu accepts any advice. */
bool is_emulated(void)
{
    uintptr_t page = align_down((uintptr_t)is_emulated, page_size());
    return pages_advise((struct range){page, page + page_size()}, -1);
}
