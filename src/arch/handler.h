#pragma once

/* On each function that is given to sigaction. qemu calls it with a misaligned stack on x86-64. */
#ifdef __x86_64__
#define SIGNAL_HANDLER __attribute__((force_align_arg_pointer))
#else
#define SIGNAL_HANDLER
#endif
