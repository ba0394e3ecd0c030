/* Starts this library's unwinder, in a program whose malloc may be heapguard's too. */
#pragma once

void unwinder_start(void);
