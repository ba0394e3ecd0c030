/* Which library function a call instruction names. The stack cannot say: qsort jumps to qsort_r,
 * and fopen to a function with no symbol, and neither leaves a frame. */
#pragma once

#include <libelf.h>
#include <stdint.h>

/* NULL for a call within the file or through a pointer, and where arch/ cannot read calls. */
const char *callee_before(Elf *elf, uint64_t return_address);
