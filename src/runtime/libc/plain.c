/* Makes the wrappers of the PLAIN and FORTIFIED rows of protocol/libc.def. */
#include "protocol/libc.h"
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/extents.h"
#include "runtime/libc/failed_input.h"
#include "runtime/libc/objects.h"
#include "runtime/libc/search.h"
#include "runtime/libc/wide.h"

#include "base/waiting.h"
#include "runtime/leaks/descriptors.h"
#include "runtime/libc/pipe_origins.h"

#include <dirent.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/utsname.h>
#include <termios.h>

// clang-format off
/* An argument becomes five things: its parameter, its value for libc, the check of what is read,
 * the check of what is to be written, and what is done after the call. */
#define NOTHING                 ((void), (), , , )
#define VALUE(type, x)          ((type x), (x), , , )
#define HANDLE(x)               VALUE(void *, x)
#define INSPECTS(type, x, test) ((type const *x), (x), if (x != NULL) test, , )
#define PREPARED(type, x)       INSPECTS(type, x, check_prepared(call, x, sizeof *x))
#define USES(type, x)           INSPECTS(type, x, check_numbers(call, x, sizeof *x))
#define READS(x, size)          INSPECTS(void, x, check_read(call, x, size))
#define SENDS(x, size)          ((const void *x), (x), check_used(call, x, size), , )
#define STRING(x)               ((const char *x), (x), check_text(call, x), , )
#define NAME(x)                 ((const char *x), (x), check_name(call, x), , )
#define PREFIX(x, most)         ((const char *x), (x), check_string(call, x, most), , )
#define SEARCHED(x, stop)       ((const char *x), (x), , search_begin(call, x), SEARCH_END(call, x, stop))
#define WIDE_STRING(x, most)    ((const wchar_t *x), (x), MEASURE_WIDE(x, most), , )
#define REVISES(type, x, size, test) \
                                ((type *x), (x), if (x != NULL) test, \
                                 if (x != NULL) check_write(call, x, size), )
#define WRITES(x, size)         REVISES(void, x, size, (void)0)
#define STORES(type, x)         REVISES(type, x, sizeof *x, (void)0)
#define UPDATES(type, x)        REVISES(type, x, sizeof *x, check_numbers(call, x, sizeof *x))
#define COPY_OF(x, from, size)  ((void *x), (x), , \
                                 check_write_of(call, x, size, (struct payload){from, .copied = true}), )
#define WRITES_WIDE(x, count)   ((wchar_t *x), (x), , check_wide_write(call, x, count, argument_member(x)), )
#define APPENDS_WIDE(x, count)  ((wchar_t *x), (x), \
                                 const struct argument_fact *member = argument_member(x); MEASURE_WIDE(x, SIZE_MAX), \
                                 check_wide_write(call, x + x##_length, count, member), )
#define FILLS(x, size, stored)  ((void *x), (x), , DIVERT(x, size, NULL), DELIVER(x, stored, false); \
                                 if (traits & LIBC_INPUT && (size) != 0) \
                                     input_note(call, &CALLER(), NULL, x, (ptrdiff_t)result))
#define FILLS_STRING(type, x, count, stored) \
                                ((type *x), (x), , DIVERT(x, bytes_of(count, sizeof *x), argument_member(x)), \
                                 ptrdiff_t arrived = (ptrdiff_t)(stored) * (ptrdiff_t)sizeof *x; \
                                 DELIVER(x, arrived, sizeof *x == 1 && bounce_ends_string(&x##_bounce, arrived)))
#define YIELDS(type, x, condition) \
                                FILLS(x, sizeof(type), (condition) ? sizeof(type) : 0)
#define STATUS(x, child)        ((int *x), (x), waiting_begin(child, x), DIVERT(x, sizeof *x, NULL), \
                                 DELIVER(x, result > 0 ? sizeof *x : 0, false); waiting_end())
#define DESCRIPTORS(x)          ((int *x), (x), , DIVERT(x, 2 * sizeof *x, NULL), \
                                 DELIVER(x, result == 0 ? 2 * sizeof *x : 0, false); \
                                 if (result == 0) pipe_origins_note(x[0], &CALLER()); \
                                 for (int i = 0; i < 2 && result == 0; i++) \
                                     descriptors_note(x[i], NULL, call, &CALLER()))
#define ADDRESS(x, length)      ((void *x, socklen_t *length), (x, length), , \
                                 DIVERT(x, min_size(room_given(call, x, length), sizeof(struct sockaddr_storage)), NULL), \
                                 DELIVER(x, result >= 0 && x##_bounce.size > 0 ? *length : 0, false))

#define MEASURE_WIDE(x, most)   __attribute__((unused)) size_t x##_length = check_wide_string(call, x, most)
#define DIVERT(x, size, member) struct bounce_buffer x##_bounce = bounce_open(call, x, size, member); \
                                x = (void *)x##_bounce.buffer
/* Some functions return the buffer that they were given. */
#define DELIVER(x, stored, terminated) \
                                bounce_close(&x##_bounce, (ptrdiff_t)(stored), terminated); \
                                if ((uintptr_t)result == (uintptr_t)x) \
                                    result = (__typeof__(result))(uintptr_t)x##_bounce.target; \
                                x = (void *)x##_bounce.target

#define PARAMETER(parameter, value, reads, writes, after)  AFTER_COMMA parameter
#define ARGUMENT(parameter, value, reads, writes, after)   AFTER_COMMA value
#define READING(parameter, value, reads, writes, after)    reads;
#define WRITING(parameter, value, reads, writes, after)    writes;
#define AFTERWARDS(parameter, value, reads, writes, after) after;

/* One of those parts of each of up to 7 arguments. A LIST lacks the first comma. */
#define EACH(part, ...) EIGHTH(__VA_ARGS__, OF7, OF6, OF5, OF4, OF3, OF2, OF1, )(part, __VA_ARGS__)
#define EIGHTH(a, b, c, d, e, f, g, eighth, ...) eighth
#define OF1(part, first)      part first
#define OF2(part, first, ...) part first OF1(part, __VA_ARGS__)
#define OF3(part, first, ...) part first OF2(part, __VA_ARGS__)
#define OF4(part, first, ...) part first OF3(part, __VA_ARGS__)
#define OF5(part, first, ...) part first OF4(part, __VA_ARGS__)
#define OF6(part, first, ...) part first OF5(part, __VA_ARGS__)
#define OF7(part, first, ...) part first OF6(part, __VA_ARGS__)
#define AFTER_COMMA(...)      , ##__VA_ARGS__
#define LIST(part, ...)       EXPAND_REST(EACH(part, __VA_ARGS__))
#define EXPAND_REST(...)      REST(__VA_ARGS__)
#define REST(first, ...)      __VA_ARGS__
// clang-format on

static void note_stream(const char *call, void *stream, bool is_file, const struct caller *caller)
{
    int saved_errno = errno;
    if (stream != NULL)
        descriptors_note(is_file ? fileno(stream) : dirfd(stream), stream, call, caller);
    errno = saved_errno;
}

#define IS(type, other) __builtin_types_compatible_p(type, other)

#define BODY(type, name, row_traits, real_call, ...)                                               \
    {                                                                                              \
        const int traits = row_traits;                                                             \
        const char *call = #name;                                                                  \
        EACH(READING, __VA_ARGS__);                                                                \
        EACH(WRITING, __VA_ARGS__);                                                                \
        __auto_type result = __builtin_choose_expr(IS(type, void), (real_call, 0), real_call);     \
        EACH(AFTERWARDS, __VA_ARGS__);                                                             \
        if (traits & LIBC_OPENS && IS(type, int))                                                  \
            descriptors_note((int)(intptr_t)result, NULL, call, &CALLER());                        \
        else if (traits & LIBC_OPENS)                                                              \
            note_stream(call, (void *)(intptr_t)result, IS(type, FILE *), &CALLER());              \
        return (type)result;                                                                       \
    }

#define CUSTOM(...)
#define UNCHECKED(...)

#define CAPACITY(x, count)
#define PLAIN(type, name, traits, ...)                                                             \
    REPLACE(type, name, LIST(PARAMETER, __VA_ARGS__))                                              \
    BODY(type, name, traits, REAL(name)(LIST(ARGUMENT, __VA_ARGS__)), __VA_ARGS__)
#define FORTIFIED PLAIN
#include "protocol/libc.def"
#undef CAPACITY
#undef PLAIN
#undef FORTIFIED

/* A fortified form checks its capacity, and then calls libc's plain one. */
#define CAPACITY(x, count)                                                                         \
    , ((size_t capacity), (),                                                                      \
       check_capacity(call, x, bytes_of(count, sizeof *(x)), bytes_of(capacity, sizeof *(x))), , )
#define PLAIN(...)
#define FORTIFIED(type, name, traits, ...)                                                         \
    PROVIDE(type, __##name##_chk, LIST(PARAMETER, __VA_ARGS__))                                    \
    BODY(type, name, traits, REAL(name)(LIST(ARGUMENT, __VA_ARGS__)), __VA_ARGS__)
#include "protocol/libc.def"

/* With 64-bit offsets everywhere, these are the same functions. */
ALSO_NAMED(creat, creat64)
ALSO_NAMED(fgetpos, fgetpos64)
ALSO_NAMED(fopen, fopen64)
ALSO_NAMED(fstat, fstat64)
ALSO_NAMED(fstatat, fstatat64)
ALSO_NAMED(getrlimit, getrlimit64)
ALSO_NAMED(lstat, lstat64)
ALSO_NAMED(mkostemp, mkostemp64)
ALSO_NAMED(mkstemp, mkstemp64)
ALSO_NAMED(mkstemps, mkstemps64)
ALSO_NAMED(pread, pread64)
ALSO_NAMED(pwrite, pwrite64)
ALSO_NAMED(stat, stat64)
ALSO_NAMED(tmpfile, tmpfile64)
ALSO_NAMED(__pread_chk, __pread64_chk)
