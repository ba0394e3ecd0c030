/* Equal-sized records in mappings of their own, out of the program's reach. No locking. */
#pragma once

#include "base/compiler.h"

enum { RECORD_BYTES = 128 };

/* All zero is empty. */
struct records {
    union cell *spare, *regions;
    size_t spare_count;
};

/* Makes sure that the next `count` allocations succeed; `count` is small. False without memory. */
bool records_reserve(struct records *records, size_t count);

void *records_allocate(struct records *records);
void records_free(struct records *records, void *record);
void records_free_all(struct records *records);
