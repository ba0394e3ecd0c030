/* Stands in for the memlib.h of the CS:APP malloc lab, if the student has none. */
#ifndef HEAPGUARD_MEMLIB_H
#define HEAPGUARD_MEMLIB_H

#include <unistd.h>

/* Makes the heap larger, and returns where the new part starts; or (void *)-1. */
void *mem_sbrk(int increment);

/* The heap's first byte, and its last. */
void *mem_heap_lo(void);
void *mem_heap_hi(void);

size_t mem_heapsize(void);
size_t mem_pagesize(void);

#endif
