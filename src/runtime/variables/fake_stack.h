/* Where a thread keeps the locals whose addresses may escape. A frame is not used again until the
 * others of its size have had their turn, so a pointer to a local that has gone still leads to it.
 *
 * When there is no frame to spare, as in deep recursion, locals stay on the real stack. Frames may
 * end in any order and on any thread, so coroutines need no care. Safe in a signal handler. */
#pragma once

#include "base/compiler.h"

/* The compilers' classes of frames. */
enum { SMALLEST_FRAME = 64, FRAME_CLASSES = 11 };

/* The first word of a frame, as compiled code writes it. */
enum { MAGIC_LIVE = 0x41B58AB3, MAGIC_RETURNED = 0x45E0360E };

/* A frame is for the function that has this stack pointer, or for the alloca that has this place.
 */
enum tenant { TENANT_FUNCTION = 1, TENANT_ALLOCA };

/* A frame of SMALLEST_FRAME << size_class bytes, of which `size` are marked as plain; or 0.
 * Compiled code ends it by marking it, and clearing the byte that its last word points to. */
uintptr_t fake_stack_allocate(size_t size_class, size_t size, enum tenant tenant, uintptr_t place);

/* Does the same. */
void fake_stack_free(uintptr_t frame, size_t size_class, size_t size);

struct fake_frame {
    struct range bytes; /* empty: the address is in no fake stack */
    size_t size_class;
    bool live;
    uintptr_t place;
    uint32_t stamp; /* thread_stamp when its fake stack last went to a thread */
};
struct fake_frame fake_stack_frame_at(uintptr_t address);

/* Ends the frames that the thread left behind, and keeps its fake stack for another. */
void fake_stack_end_thread(void);

/* The thread's new frames stay on the real stack from now on. */
void fake_stack_give_up(void);

/* For the leak scan, to which the rest of a fake stack is heapguard's own memory. */
void fake_stack_each_live(void (*visit)(struct range frame, void *argument), void *argument);
