/* Messages from the command itself: "heapguard: ..." on stderr, with all controls made inert. */
#pragma once

#include "base/compiler.h"

enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127 };

void complain(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void give_up(int status, const char *format, ...) PRINTF_LIKE(2, 3);

/* A string from malloc; gives up if there is no memory. */
char *formatted(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));
