#pragma once

#include <stdbool.h>

/* Whether qemu-user runs this process. Takes no lock, and leaves errno alone. */
bool is_emulated(void);
