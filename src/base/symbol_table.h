/* Finds a function that an ELF file does not export. Allocates nothing, and trusts nothing in the
 * file. */
#pragma once

#include "base/compiler.h"

struct symbol_code {
    uint64_t address;  /* before the module's bias is added */
    const char *bytes; /* its instructions, within the file */
    size_t size;       /* 0: there is none */
};

struct symbol_code symbol_table_find(const void *file, size_t size, const char *name);
