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

enum { REBUILT_LARGEST_PARCEL = 256 };

#ifndef __cplusplus
#pragma GCC visibility push(default)

/* Each object's first constructor calls it. The name is for the linker's error message. */
void __link_this_with_heapguard_cc_v1(void);

/* A load that only copies or masks its value, so that unset bytes are no fault. */
PRESERVES_REGISTERS void __heapguard_load(uintptr_t address, size_t size);
/* A load whose value is used. That is a fault only if all its bytes are unset. */
PRESERVES_REGISTERS void __heapguard_use(uintptr_t address, size_t size);
/* The same, of a pointer that is then followed. */
PRESERVES_REGISTERS void __heapguard_follow(uintptr_t address, size_t size);
/* A store. The `padding` bytes after it count as set too, if they are the object's. */
PRESERVES_REGISTERS void __heapguard_store(uintptr_t address, size_t size, size_t padding);
/* A load and a store, after which the bytes at `to` are as set as those at `from`. */
PRESERVES_REGISTERS void __heapguard_copy(uintptr_t to, uintptr_t from, size_t size);

/* An access is about to use an index that is not below `count`. Its marks are looked at next. */
PRESERVES_REGISTERS void __heapguard_bad_index(uintptr_t array, ptrdiff_t index, size_t count,
                                               const struct rebuilt_index *site);
/* A scalar that has no place in memory is about to be used, or followed, and has no value. */
PRESERVES_REGISTERS void __heapguard_unset_scalar(const struct rebuilt_local *local,
                                                  size_t followed);
/* A function that can end without a result is about to return. `missing` is NULL if it has one, and
 * else names the function and the line where it ends. `function` is any number that is its own. */
PRESERVES_REGISTERS void __heapguard_end(size_t function, const struct rebuilt_local *missing);
/* Its caller takes the result. */
PRESERVES_REGISTERS void __heapguard_take_result(size_t function);

/* The rest are ordinary calls. */

/* A local with red zones has come into scope with no initialiser: fill it and mark it unset. */
void __heapguard_declare(uintptr_t address, size_t size);

/* In place of __asan_alloca_poison. The program uses the address that it returns: `place`, or one
 * that can outlast the frame. It ends with the __asan_allocas_unpoison that covers `place`. A call
 * of __heapguard_declare follows. */
uintptr_t __heapguard_alloca(uintptr_t place, size_t size, const struct rebuilt_local *local);

/* A struct or a member is about to be passed, returned or copied from here; and one has just
 * arrived here. */
void __heapguard_send(uintptr_t address, size_t size);
void __heapguard_receive(uintptr_t address, size_t size);

/* A load whose value only some paths use. The first gives 0 unless the bytes may be unset, and
 * otherwise a ticket, which the second gets before each such use. */
uintptr_t __heapguard_peek(uintptr_t address, size_t size);
void __heapguard_late_use(uintptr_t ticket, size_t followed);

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
