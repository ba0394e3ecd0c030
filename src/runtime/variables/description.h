/* Reads the text with which a compiler describes a frame: how many variables it has, and for each
 * its offset, its size, the length of its label, and that label.
 *
 *     2 32 20 7 marks:7 96 8 9 <unknown> */
#pragma once

#include "runtime/variables/variable.h"

/* Gives the variable that `address` most likely belongs to, in a frame that starts at `base`.
 * Returns the offset at which the frame's last variable ends, or 0 if the text makes no sense.
 * Reads at most `length` bytes of it. */
size_t description_nearest(const char *text, size_t length, uintptr_t base, uintptr_t address,
                           struct variable_facts *variable);
