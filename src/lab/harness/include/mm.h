/* Stands in for the mm.h of the CS:APP malloc lab, if the student has none. */
#ifndef HEAPGUARD_MM_H
#define HEAPGUARD_MM_H

#include <stdio.h>

int mm_init(void);
void *mm_malloc(size_t size);
void mm_free(void *pointer);
void *mm_realloc(void *pointer, size_t size);

/* The lab has each mm.c name its authors in one of these. */
typedef struct {
    const char *teamname, *name1, *id1, *name2, *id2;
} team_t;

#endif
