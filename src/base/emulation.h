/* Programs that run this one on a processor of their own. */
#pragma once

#include <stdbool.h>

#if __has_include(<valgrind/valgrind.h>)
#include <valgrind/valgrind.h>
#else
#define VALGRIND_DISABLE_ERROR_REPORTING
#define VALGRIND_ENABLE_ERROR_REPORTING
#endif

/* Whether qemu-user runs this process. Takes no lock, and leaves errno alone. */
bool is_emulated(void);

/* Whether Valgrind does, with any tool; and whether that is Memcheck, which serves malloc in our
 * place and reports what we do as the program's. */
bool is_under_valgrind(void);
bool is_under_memcheck(void);
