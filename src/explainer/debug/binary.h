/* Executables and libraries on disk: their symbols, and their debug
 * information. Addresses are those in the file. Nothing is ever closed, as the process is brief. */
#pragma once

#include "protocol/conversation.h"

#include <elfutils/libdw.h>
#include <time.h>

struct binary;

/* The module of an address, which is opened once. NULL if there is none, or it cannot be read, or
 * its file has been replaced since it was loaded. */
struct binary *binary_open(const struct address_info *info);

time_t binary_build_time(const struct binary *binary);

/* The function or variable that covers `address`, by its plainest name; or NULL. */
const char *binary_symbol(const struct binary *binary, uint64_t address);

/* The library function that the call before `return_address` names; or NULL. */
const char *binary_callee(const struct binary *binary, uint64_t return_address);

/* Whether `address` is in a part that cannot be written. */
bool binary_is_constant(const struct binary *binary, uint64_t address);

/* The bytes of a section; NULL if there is none. `binary` may be NULL. */
const void *binary_section(const struct binary *binary, const char *name, size_t *size);

/* The compilation unit that holds the code at `address`. */
bool binary_unit(struct binary *binary, uint64_t address, Dwarf_Die *unit);

/* Each unit in turn. The cursor starts as NULL. */
bool binary_next_unit(struct binary *binary, Dwarf_CU **cursor, Dwarf_Die *unit);
