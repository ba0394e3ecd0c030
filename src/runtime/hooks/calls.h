/* What every function of the malloc family does: take the stack, number the block, and go to the
 * process heap or the arena. Failures set errno to ENOMEM; nothing else changes it. */
#pragma once

#include "arch/arch.h"
#include "protocol/finding.h"
#include "runtime/hooks/careful.h"

/* For the functions below. The caller comes in pieces, so that all of it travels in registers. */
struct manner {
    uint8_t family;
    bool zeroed;
};
void *calls_take(size_t size, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name,
                 struct manner manner);
void calls_give(void *pointer, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name,
                enum family family);

INLINE void *calls_obtain(const char *name, const struct caller *caller, size_t size,
                          size_t alignment, struct manner manner)
{
    if (alignment == 0)
        return calls_take(size, caller->pc, caller->sp, caller->fp, name, manner);
    return careful_obtain(caller, NULL,
                          (struct request){size, alignment, .zeroed = manner.zeroed,
                                           .call = {name, .family = manner.family}});
}

INLINE void *calls_allocate(const char *name, const struct caller *caller, size_t size,
                            size_t alignment, bool zeroed)
{
    return calls_obtain(name, caller, size, alignment, (struct manner){FAMILY_MALLOC, zeroed});
}

INLINE void *calls_new(const char *name, const struct caller *caller, size_t size, size_t alignment,
                       enum family family)
{
    return calls_obtain(name, caller, size, alignment, (struct manner){(uint8_t)family, false});
}

/* `pointer` is not NULL in these three. */
void *calls_resize(const char *name, const struct caller *caller, void *pointer, size_t size);

INLINE void calls_delete(const char *name, const struct caller *caller, void *pointer,
                         enum family family)
{
    calls_give(pointer, caller->pc, caller->sp, caller->fp, name, family);
}

INLINE void calls_release(const char *name, const struct caller *caller, void *pointer)
{
    calls_delete(name, caller, pointer, FAMILY_MALLOC);
}

/* The block that an address lies in or near, whichever serves malloc. */
INLINE bool calls_find_block(uintptr_t address, struct block_facts *facts)
{
    return careful_find_block(address, facts);
}
