/* Calls that fill in an object of a known size, if they succeed. */
#include "runtime/libc/landing.h"

#include "base/waiting.h"
#include "runtime/libc/unset.h"

#include <limits.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>

/* One of the parameters is `to`, and `succeeded` may use the call's `result`. */
#define REPLACE_FILLER(type, name, call, path, object, succeeded, parameters, values)              \
    REPLACE(type, name, UNPACK parameters)                                                         \
    {                                                                                              \
        check_name(call, path);                                                                    \
        return LAND_BYTES(call, sizeof(object), REAL(name) values,                                 \
                          (succeeded) ? sizeof(object) : 0);                                       \
    }

#define REPLACE_STAT(name, call, path, parameters, values)                                         \
    REPLACE_FILLER(int, name, call, path, struct stat, result == 0, parameters, values)

#define REPLACE_STATS(bits)                                                                        \
    REPLACE_STAT(stat##bits, "stat", path, (const char *path, void *to), (path, to))               \
    REPLACE_STAT(lstat##bits, "lstat", path, (const char *path, void *to), (path, to))             \
    REPLACE_STAT(fstat##bits, "fstat", NULL, (int descriptor, void *to), (descriptor, to))

#define REPLACE_WAITER(name, which, parameters, values)                                            \
    REPLACE(pid_t, name, UNPACK parameters)                                                        \
    {                                                                                              \
        waiting_begin(which, to);                                                                  \
        pid_t child =                                                                              \
            LAND_BYTES(#name, sizeof *to, REAL(name) values, result > 0 ? sizeof *to : 0);         \
        waiting_end();                                                                             \
        return child;                                                                              \
    }

REPLACE_STATS()
REPLACE_STATS(64)
REPLACE_WAITER(wait, -1, (int *to), (to))
REPLACE_WAITER(waitpid, which, (pid_t which, int *to, int flags), (which, to, flags))
REPLACE_WAITER(wait3, -1, (int *to, int flags, void *usage), (to, flags, usage))
REPLACE_WAITER(wait4, which, (pid_t which, int *to, int flags, void *usage),
               (which, to, flags, usage))
REPLACE_FILLER(time_t, time, "time", NULL, time_t, true, (time_t * to), (to))
REPLACE_FILLER(int, clock_gettime, "clock_gettime", NULL, struct timespec, result == 0,
               (clockid_t clock, void *to), (clock, to))
REPLACE_FILLER(int, gettimeofday, "gettimeofday", NULL, struct timeval, result == 0,
               (void *to, void *zone), (to, zone))

#define REPLACE_CALENDAR(name)                                                                     \
    REPLACE(struct tm *, name, const time_t *when, struct tm *to)                                  \
    {                                                                                              \
        check_read(#name, when, sizeof *when);                                                     \
        bool done = LAND_BYTES(#name, sizeof *to, REAL(name)(when, to), result ? sizeof *to : 0);  \
        return done ? to : NULL;                                                                   \
    }

REPLACE_CALENDAR(localtime_r)
REPLACE_CALENDAR(gmtime_r)

/* It ignores the other members, and fills them in. */
REPLACE(time_t, mktime, struct tm *date)
{
    const int *const given[] = {&date->tm_year, &date->tm_mon, &date->tm_mday, &date->tm_hour,
                                &date->tm_min,  &date->tm_sec, &date->tm_isdst};
    size_t sound = 0;
    while (sound < COUNT_OF(given) && check_value("mktime", given[sound], sizeof(int)))
        sound++;
    check_write("mktime", date, sizeof *date);
    return REAL(mktime)(date);
}

/* The kernel reads every entry before it waits, unless there are absurdly many. */
static void check_entries(const struct pollfd *entries, nfds_t count)
{
    if (count <= INT_MAX)
        check_write("poll", entries, count * sizeof *entries);
}

REPLACE(int, poll, struct pollfd *entries, nfds_t count, int timeout)
{
    check_entries(entries, count);
    return REAL(poll)(entries, count, timeout);
}

REPLACE(int, __poll_chk, struct pollfd *entries, nfds_t count, int timeout, size_t capacity)
{
    check_entries(entries, count);
    return REAL(__poll_chk)(entries, count, timeout, capacity);
}
