/* Every mapping call. Nothing here allocates or changes errno. */
#pragma once

#include "base/compiler.h"
#include "base/lock.h"

/* Guards the list of our mappings. Innermost of all locks; public for fork and the leak scan. */
extern HIDDEN struct lock pages_lock;

size_t page_size(void);

/* Zeroed, private memory that the leak scan never takes for the program's. NULL if refused.
 * Give back exactly what was asked for. */
void *pages_map(size_t bytes);
void pages_unmap(void *start, size_t bytes);

/* The same, but shared with child processes. */
void *pages_map_shared(size_t bytes);

/* The same, but with no access and no claim on memory until pages_allow. */
void *pages_reserve(size_t bytes);

/* These take whole pages and return false if the kernel refuses. */
bool pages_allow(struct range pages);
bool pages_forbid(struct range pages); /* and drop the contents */
bool pages_advise(struct range pages, int advice);

/* For bytes that are about to be written: one call costs less than a fault for each page. */
void pages_populate(struct range bytes);

/* The lowest of our own mappings that ends above `address`, or an empty range at UINTPTR_MAX.
 * Hold pages_lock. */
struct range pages_next_own(uintptr_t address);

/* Asks the kernel, so it never faults. Safe in a signal handler. */
bool pages_readable(uintptr_t address);

/* Copies from an address that may be bad. False, with nothing copied, if any of it is. */
bool pages_copy_safely(void *to, uintptr_t from, size_t bytes);

/* The limit on address space (ulimit -v or -d), or SIZE_MAX. */
size_t pages_address_limit(void);
