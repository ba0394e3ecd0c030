/* The program's memory. Any address at all may be asked for. */
#pragma once

#include "protocol/conversation.h"

/* False if any of it cannot be read. */
bool memory_read(void *to, uintptr_t from, size_t size);

/* The byte there, or -1. */
int memory_byte(uintptr_t address);

/* Whether the byte there is certainly unset. Only rebuilt code shows that, and what has been
 * reported before counts as set. */
bool memory_is_unset(uintptr_t address);

/* A kept copy of the string there, or of as much as can be read and `limit` allows; or NULL. */
const char *memory_string(uintptr_t address, size_t limit);

/* Makes a name that lies in the program a kept string. */
void memory_fetch_name(struct name *name);

/* Names the block that `address` lies in or just beside. */
bool memory_block(uintptr_t address, struct block_facts *block);

/* The same, for a variable of rebuilt code. Its names are kept strings. */
bool memory_variable(uintptr_t address, struct variable_facts *variable);

/* The module that holds `address`, with a kept copy of its path. */
struct address_info memory_address_info(uintptr_t address);
