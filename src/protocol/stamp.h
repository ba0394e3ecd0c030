/* Each object that `heapguard cc` compiles says which checks it has, in an ELF note. The linker
 * gathers the notes and the loader maps them, so they outlast `strip`. Programs carry them for
 * ever. The plugin includes this as C++. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define STAMP_SECTION ".note.heapguard"

/* What the plugin writes. The other stamp is in reduced_stamp.h. */
#define STAMP_ALL_CHECKS_ASSEMBLY                                                                  \
    "\t.pushsection " STAMP_SECTION ", \"a\", %note\n"                                             \
    "\t.balign 4; .long 10, 0, 1; .asciz \"heapguard\"; .balign 4\n"                               \
    "\t.popsection\n"

/* A note's type, and a bit in a set of stamps. */
enum stamp { STAMP_ALL_CHECKS = 1, STAMP_REDUCED_CHECKS = 2 };

/* The set of stamps among these notes, which may be any bytes. */
unsigned stamps_among(const void *notes, size_t size);

/* The same for one note of this form, of any type. */
bool stamps_has_note(const void *notes, size_t size, unsigned type);
