/* The joint between code that the gcc plugin compiled and the library. Programs carry it for ever:
 * nothing here may change, and a new meaning needs a new name. The plugin includes it as C++.
 *
 * Frames, globals and literals get their red zones from the compiler's own AddressSanitizer pass,
 * which calls the usual __asan_ functions. So does every access of code built without the plugin.
 *
 * With the plugin, code reads the mark of each word that it is about to touch, at
 * (address >> SHADOW_SCALE) + SHADOW_OFFSET. It goes straight on if the mark is 0, or is from 1 to
 * 7 and the access ends within that many bytes. Otherwise it asks, and then makes the access. What
 * the other marks mean is the library's affair. Only the last word of a scalar is looked at, and a
 * large struct always asks. */
#pragma once

#include "arch/preserving.h"

#include <stddef.h>
#include <stdint.h>

/* A local, followed by three strings: its name ("" for alloca), its function and its file. */
struct rebuilt_local {
    uint32_t line;
    uint32_t size;      /* of a scalar; else 0 */
    uint32_t outermost; /* not 0 if it lasts until its function returns */
};

/* An index into an array, followed by a string: the name of the variable or member, or "". */
struct rebuilt_index {
    uint64_t element_size;
    uint32_t access_offset, access_size; /* within the element */
    uint16_t writes;
    uint16_t inner; /* the array is a member or a row, and not a whole variable */
};

/* A struct, followed by a bit for each of its bytes, lowest first. A set bit says that the byte
 * needs no value: it is padding, or in a union. */
struct rebuilt_layout {
    uint32_t size;
};

/* A value in a register has two companions. The first has a 1 for each of its unset bits. The
 * second says where those came from: the complement of the address that it was loaded from, or a
 * struct rebuilt_local, plus 1 if that is of a function which ended with no result. Together
 * they are the low and the high half of this. */
__extension__ typedef unsigned __int128 rebuilt_unset;

/* How a value is used. */
enum {
    REBUILT_FOLLOWED = 1, /* as a pointer, an index or a length, so the program cannot go on */
    REBUILT_WHOLLY = 2,   /* by optimised code, which may have merged it with an unset neighbour */
    REBUILT_BOOL = 4,
    /* It is no fault if the unset bits came from there. */
    REBUILT_SPARE_MEMORY = 8,
    REBUILT_SPARE_RESULT = 16,
    /* The value's size is in the bits from here up. */
    REBUILT_SIZE_SHIFT = 8,
};

#ifndef __cplusplus
#pragma GCC visibility push(default)

/* Each object's first constructor calls it. The name is for the linker's error message. */
void __link_this_with_heapguard_cc_v1(void);

/* A load whose unset bytes are no fault. */
PRESERVES_REGISTERS void __heapguard_load(uintptr_t address, size_t size);
/* A load whose value is used at once. */
PRESERVES_REGISTERS void __heapguard_read(uintptr_t address, size_t size, size_t how);
/* A store. The `padding` bytes after it count as set too, if they are the object's. */
PRESERVES_REGISTERS void __heapguard_store(uintptr_t address, size_t size, size_t padding);
/* A store to a bit-field, whose first bit is in the byte at `address`. */
PRESERVES_REGISTERS void __heapguard_store_bits(uintptr_t address, size_t first, size_t count);
/* No access: these bytes are padding, and count as set. */
PRESERVES_REGISTERS void __heapguard_pad(uintptr_t address, size_t size);
/* A load and a store, after which the bytes at `to` are as set as those at `from`. */
PRESERVES_REGISTERS void __heapguard_copy(uintptr_t to, uintptr_t from, size_t size);

/* An access is about to use an index that is not below `count`. Its marks are looked at next. */
PRESERVES_REGISTERS void __heapguard_bad_index(uintptr_t array, ptrdiff_t index, size_t count,
                                               const struct rebuilt_index *site);

/* A value with companions is about to be used, and has unset bits. `holder` is its variable, or
 * NULL. */
PRESERVES_REGISTERS void __heapguard_use_unset(uintptr_t origin, size_t how,
                                               const struct rebuilt_local *holder);
/* Or it has just been stored. `position` is 256 times its count of bits, plus its first. */
PRESERVES_REGISTERS void __heapguard_store_unset(uintptr_t address, size_t position, size_t bits,
                                                 uintptr_t origin);

/* The rest are ordinary calls. */

/* A local with red zones has come into scope with no initialiser: fill it and mark it unset. */
void __heapguard_declare(uintptr_t address, size_t size);
/* The same, for one whose address goes to nothing that could write to it unseen. */
void __heapguard_declare_private(uintptr_t address, size_t size);

/* In place of __asan_alloca_poison. The program uses the address that it returns: `place`, or one
 * that can outlast the frame. It ends with the __asan_allocas_unpoison that covers `place`. A call
 * of __heapguard_declare follows. */
uintptr_t __heapguard_alloca(uintptr_t place, size_t size, const struct rebuilt_local *local);

/* A loop is about to touch `size` bytes at `start`, and then `repeats` times more, each `stride`
 * further on. Not 0 if `is_clear` is not, and all of those bytes are set and within reach. The
 * second is for a loop that stores to them all, so they only have to be within reach. */
size_t __heapguard_sweep(size_t is_clear, uintptr_t start, size_t repeats, ptrdiff_t stride,
                         size_t size);
size_t __heapguard_sweep_fill(size_t is_clear, uintptr_t start, size_t repeats, ptrdiff_t stride,
                              size_t size);

/* As __heapguard_copy, for a large struct. */
void __heapguard_copy_large(uintptr_t to, uintptr_t from, size_t size);

/* A load whose value gets companions. A value of over 64 bits is unset as a whole, or not at all.
 */
rebuilt_unset __heapguard_fetch(uintptr_t address, size_t first, size_t count, size_t how);

/* What passes between a caller and a function, which each name by its address. So whatever comes
 * from code that was not rebuilt counts as set. */

/* Before the call, for each struct among the arguments, counted from 0; and as the function starts.
 */
void __heapguard_pass(uintptr_t function, size_t index, uintptr_t address, size_t size);
void __heapguard_accept(uintptr_t function, size_t index, uintptr_t address, size_t size);

/* As a function returns a struct; and once its caller has stored that. */
void __heapguard_return_struct(uintptr_t function, uintptr_t address, size_t size);
void __heapguard_take_struct(uintptr_t function, uintptr_t address, size_t size);

/* Not 0 once any function has ended with no result. Until then, only such an end needs a call. */
extern unsigned char __heapguard_results_missed;
/* As a function that could do so returns: the origin of its missing result, or 0. */
void __heapguard_tell_result(uintptr_t function, uintptr_t origin);
/* Gives that to its caller. */
uintptr_t __heapguard_missing_result(uintptr_t function);

/* The program sets it before it hands memory to a system's function whose writes are not seen. */
extern unsigned char __heapguard_called_unknown;

/* An integer is about to be divided by zero, on a processor that would let that pass. */
void __heapguard_divide_by_zero(void);

/* Notes on the arguments of the C library function that this thread calls next. */

/* The argument `pointer` was made from this array member or row, though it may lie outside it.
 * Only for functions of strings; never for a trailing member. `name` is "" for a row. */
void __heapguard_member(uintptr_t pointer, uintptr_t array, size_t size, const char *name);
/* The argument `pointer` points to one or more of these structs. For memcmp, write and kin. */
void __heapguard_padding(uintptr_t pointer, const struct rebuilt_layout *layout);

#pragma GCC visibility pop
#endif
