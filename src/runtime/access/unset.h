/* Tells which bits were never given a value, and carries that through copies.
 *
 * The shadow's bits are exact as long as every write is seen (exactness.h). Even then, a bit counts
 * as unset only while it still holds what it held: the fill, or what a copy brought. Where a write
 * could have gone unseen, any one byte might equal that by chance, so only four together count.
 *
 * All of these are for bytes within reach, and for rebuilt code. */
#pragma once

#include "base/compiler.h"

/* Set this_thread.busy before the first four. */

/* The unset bits among the first `count` from an address on, up to 64. No value of a `bool` equals
 * a fill, so for one of those a single byte is enough. */
uint64_t unset_bits(uintptr_t address, size_t first, size_t count, bool is_bool);

/* The first of these bytes that has an unset bit; or their end. */
uintptr_t unset_first(struct range bytes);

/* The first that has none; or their end. */
uintptr_t unset_end(struct range bytes);

/* A bit for each byte of the word at `address` that has one. Any word may be given. */
uint8_t unset_bytes(uintptr_t address);

/* These bits of a value that has just been stored, and counted as set, are unset after all. */
void unset_store(uintptr_t address, size_t first, uint64_t bits);

/* The bytes at `to` are about to become copies of those at `from`, which may overlap them. */
void unset_copy(uintptr_t to, uintptr_t from, size_t size);
