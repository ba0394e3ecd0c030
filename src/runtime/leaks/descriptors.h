/* The `handles` option: which descriptors did the program open, and never close? Closing needs no
 * hook, as each is asked at exit whether it still leads to the same file. */
#pragma once

#include "arch/arch.h"

/* At start-up. */
void descriptors_start(void);

/* `call`, a literal, has just returned `descriptor`; a negative one is ignored. `stream` is the
 * FILE or DIR that holds it, or NULL. Keeps errno, and does nothing without the option. */
void descriptors_note(int descriptor, const void *stream, const char *call,
                      const struct caller *caller);

/* Each FILE or DIR that descriptors_report would tell of. */
void descriptors_each_stream(void (*visit)(uintptr_t stream));

/* One finding for each stack that opened any. Hold no lock. */
void descriptors_report(void);
