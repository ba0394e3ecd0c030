/* A child that was built with AddressSanitizer or its kin has an allocator of its own, and cannot
 * share a process with ours. */
#pragma once

/* If this is such a program, and only LD_PRELOAD brought us, starts it again without us. */
void sanitizers_give_way(void);
