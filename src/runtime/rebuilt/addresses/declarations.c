/* What rebuilt code calls as its variables begin and end. Most names are the compilers'. */
#include "protocol/rebuilt.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/start.h"
#include "runtime/shadow/marks.h"
#include "runtime/variables/allocas.h"
#include "runtime/variables/fake_stack.h"
#include "runtime/variables/globals.h"
#include "runtime/variables/locals.h"
#include "runtime/variables/thread_stack.h"

/* Without it, compiled code never asks for a fake frame. */
EXPORT int __asan_option_detect_stack_use_after_return = 1;

#define TAKE_FRAME(name, size_class)                                                               \
    CALLBACK(uintptr_t, name, size_t size)                                                         \
    {                                                                                              \
        return fake_stack_allocate(size_class, size, TENANT_FUNCTION,                              \
                                   (uintptr_t)__builtin_dwarf_cfa());                              \
    }

#define FRAMES_OF(size_class)                                                                      \
    TAKE_FRAME(__asan_stack_malloc_##size_class, size_class)                                       \
    TAKE_FRAME(__asan_stack_malloc_always_##size_class, size_class)                                \
    CALLBACK(void, __asan_stack_free_##size_class, uintptr_t frame, size_t size)                   \
    {                                                                                              \
        fake_stack_free(frame, size_class, size);                                                  \
    }

FRAMES_OF(0)
FRAMES_OF(1)
FRAMES_OF(2)
FRAMES_OF(3)
FRAMES_OF(4)
FRAMES_OF(5)
FRAMES_OF(6)
FRAMES_OF(7)
FRAMES_OF(8)
FRAMES_OF(9)
FRAMES_OF(10)

/* clang writes long runs of marks with these. */
#define SET_MARKS(mark)                                                                            \
    CALLBACK(void, __asan_set_shadow_##mark, uint8_t *marks, size_t count)                         \
    {                                                                                              \
        marks_fill(marks, 0x##mark, count);                                                        \
    }

SET_MARKS(00)
SET_MARKS(01)
SET_MARKS(02)
SET_MARKS(03)
SET_MARKS(04)
SET_MARKS(05)
SET_MARKS(06)
SET_MARKS(07)
SET_MARKS(f1)
SET_MARKS(f2)
SET_MARKS(f3)
SET_MARKS(f5)
SET_MARKS(f8)

CALLBACK(void, __asan_poison_stack_memory, uintptr_t address, size_t size)
{
    marks_cover((struct range){address, address + size}, MARK_OUT_OF_SCOPE);
}

CALLBACK(void, __asan_unpoison_stack_memory, uintptr_t address, size_t size)
{
    marks_allow((struct range){address, address + size});
}

void __heapguard_declare(uintptr_t address, size_t size)
{
    local_declare((struct range){address, address + size}, false);
}

void __heapguard_declare_private(uintptr_t address, size_t size)
{
    local_declare((struct range){address, address + size}, true);
}

uintptr_t __heapguard_alloca(uintptr_t place, size_t size, const struct rebuilt_local *local)
{
    return alloca_move(place, size, local, CALLING_PC());
}

CALLBACK(void, __asan_alloca_poison, uintptr_t place, size_t size)
{
    alloca_guard(place, size, NULL, CALLING_PC());
}

CALLBACK(void, __asan_allocas_unpoison, uintptr_t start, uintptr_t end)
{
    alloca_end_all((struct range){start, end});
}

CALLBACK(void, __asan_handle_no_return, void)
{
    thread_stack_expect_jump();
}

CALLBACK(void, __asan_register_globals, struct global *array, size_t count)
{
    rebuilt_start();
    globals_add(array, count);
}

CALLBACK(void, __asan_unregister_globals, struct global *array, size_t count)
{
    (void)count;
    globals_remove(array);
}

/* From clang 17 on, the linker gathers one array for a whole module, and each file's constructor
 * offers it. */
CALLBACK(void, __asan_register_elf_globals, uintptr_t *added, struct global *start,
         struct global *end)
{
    if (*added == 0)
        __asan_register_globals(start, (size_t)(end - start));
    *added = 1;
}

CALLBACK(void, __asan_unregister_elf_globals, uintptr_t *added, struct global *start,
         struct global *end)
{
    if (*added != 0)
        __asan_unregister_globals(start, (size_t)(end - start));
    *added = 0;
}

/* These are for checks that heapguard does not make: of the order of C++'s constructors, and of a
 * pool allocator that has been told that AddressSanitizer is on. */
CALLBACK(void, __asan_before_dynamic_init, const char *module)
{
    (void)module;
}

CALLBACK(void, __asan_after_dynamic_init, void)
{
}

CALLBACK(void, __asan_poison_memory_region, const void *start, size_t size)
{
    (void)start, (void)size;
}

CALLBACK(void, __asan_unpoison_memory_region, const void *start, size_t size)
{
    (void)start, (void)size;
}
