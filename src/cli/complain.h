/* Messages from the command itself: "heapguard: ..." on stderr, with all controls escaped. */
#pragma once

#include "base/compiler.h"
#include "base/translate.h"

enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127 };

void complain(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void give_up(int status, const char *format, ...) PRINTF_LIKE(2, 3);

/* One line that the next replaces, on a terminal only. Clear it before printing anything else. */
void progress_show(const char *format, ...) PRINTF_LIKE(1, 2);
void progress_clear(void);

/* These give memory from malloc, and give up if there is none. */
void *allocated(size_t size) __attribute__((returns_nonnull)); /* zeroed */
void *resized(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *formatted(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));
