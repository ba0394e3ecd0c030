/* What every function of the malloc family does: take the stack, number the block, and go to the
 * allocator. Failures set errno to ENOMEM; nothing else changes it. */
#pragma once

#include "arch/arch.h"
#include "protocol/finding.h"
#include "runtime/alloc/slow_path.h"
#include "runtime/joint/joint.h"

/* For the functions below. The caller comes in pieces, so that all of it travels in registers. */
struct alloc_flags {
    uint8_t family;
    bool zeroed;
};
void *fast_path_allocate(size_t size, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name,
                         struct alloc_flags flags);
void fast_path_free(void *pointer, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name,
                    enum family family);

INLINE void *alloc_aligned(const char *name, const struct caller *caller, size_t size,
                           size_t alignment, struct alloc_flags flags)
{
    if (alignment == 0)
        return fast_path_allocate(size, caller->pc, caller->sp, caller->fp, name, flags);
    return slow_path_allocate(caller, NULL,
                              (struct request){size, alignment, .zeroed = flags.zeroed,
                                               .call = {name, .family = flags.family}});
}

INLINE void *alloc_block(const char *name, const struct caller *caller, size_t size,
                         size_t alignment, bool zeroed)
{
    return alloc_aligned(name, caller, size, alignment,
                         (struct alloc_flags){FAMILY_MALLOC, zeroed});
}

INLINE void *alloc_new(const char *name, const struct caller *caller, size_t size, size_t alignment,
                       enum family family)
{
    return alloc_aligned(name, caller, size, alignment,
                         (struct alloc_flags){(uint8_t)family, false});
}

/* `pointer` is not NULL in these two. */
void *alloc_resize(const char *name, const struct caller *caller, void *pointer, size_t size);

INLINE void alloc_free(const char *name, const struct caller *caller, void *pointer)
{
    fast_path_free(pointer, caller->pc, caller->sp, caller->fp, name, FAMILY_MALLOC);
}
