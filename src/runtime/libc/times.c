/* Clocks, dates and sleeps. */
#include "runtime/libc/times.h"

#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/unset.h"

#include <string.h>
#include <sys/time.h>

void check_date(const char *call, const char *format, const struct tm *date)
{
    const struct {
        const char *conversions;
        const int *member;
    } uses[] = {
        {"cxDFCyY", &date->tm_year},     {"cxDFbBhm", &date->tm_mon}, {"cxDFde", &date->tm_mday},
        {"cXrRTHIklpP", &date->tm_hour}, {"cXrRTM", &date->tm_min},   {"cXrTS", &date->tm_sec},
        {"caAuw", &date->tm_wday},       {"j", &date->tm_yday},
    };
    if (!marks_count())
        return;
    for (const char *at = format; *at != '\0' && at[1] != '\0'; at++) {
        if (*at != '%')
            continue;
        at++;
        for (size_t i = 0; i < COUNT_OF(uses); i++)
            if (strchr(uses[i].conversions, *at) != NULL &&
                !check_value(call, uses[i].member, sizeof(int)))
                return;
    }
}

REPLACE(char *, asctime, const struct tm *date)
{
    if (date != NULL)
        check_date("asctime", "%c", date);
    return REAL(asctime)(date);
}

REPLACE_FILLER(time_t, time, "time", NULL, time_t, true, (time_t * to), (to))
REPLACE_FILLER(int, clock_gettime, "clock_gettime", NULL, struct timespec, result == 0,
               (clockid_t clock, void *to), (clock, to))
REPLACE_FILLER(int, gettimeofday, "gettimeofday", NULL, struct timeval, result == 0,
               (void *to, void *zone), (to, zone))

#define REPLACE_CONVERTER(type, name)                                                              \
    REPLACE(type, name, const time_t *when)                                                        \
    {                                                                                              \
        check_value(#name, when, sizeof *when);                                                    \
        return REAL(name)(when);                                                                   \
    }

#define REPLACE_CALENDAR(name)                                                                     \
    REPLACE(struct tm *, name, const time_t *when, struct tm *to)                                  \
    {                                                                                              \
        check_value(#name, when, sizeof *when);                                                    \
        bool done = LAND_BYTES(#name, sizeof *to, REAL(name)(when, to), result ? sizeof *to : 0);  \
        return done ? to : NULL;                                                                   \
    }

REPLACE_CONVERTER(char *, ctime)
REPLACE_CONVERTER(struct tm *, localtime)
REPLACE_CONVERTER(struct tm *, gmtime)
REPLACE_CALENDAR(localtime_r)
REPLACE_CALENDAR(gmtime_r)

/* It ignores the other members, and fills them in. */
REPLACE(time_t, mktime, struct tm *date)
{
    CHECK_NUMBERS("mktime", &date->tm_year, &date->tm_mon, &date->tm_mday, &date->tm_hour,
                  &date->tm_min, &date->tm_sec, &date->tm_isdst);
    check_write("mktime", date, sizeof *date);
    return REAL(mktime)(date);
}

REPLACE(int, nanosleep, const struct timespec *span, struct timespec *left)
{
    CHECK_NUMBERS("nanosleep", &span->tv_sec, &span->tv_nsec);
    return REAL(nanosleep)(span, left);
}
