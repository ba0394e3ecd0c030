#include "runtime/libc/objects.h"

#include "base/pages.h"

#include <limits.h>
#include <string.h>

void check_numbers(const char *call, const void *object, size_t size)
{
    size_t each = min_size(size, sizeof(long));
    for (size_t at = 0; at < size && check_value(call, (const char *)object + at, each);)
        at += each;
}

void check_prepared(const char *call, const void *object, size_t size)
{
    if (check_read(call, object, size))
        check_value(call, object, sizeof(uint64_t));
}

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
    if (!is_watched(date))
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

void check_calendar(const char *call, const struct tm *date)
{
    CHECK_NUMBERS(call, &date->tm_year, &date->tm_mon, &date->tm_mday, &date->tm_hour,
                  &date->tm_min, &date->tm_sec, &date->tm_isdst);
}

/* The kernel reads every entry before it waits, unless there are absurdly many. */
void check_entries(const char *call, const struct pollfd *entries, nfds_t count)
{
    size_t size = count * sizeof *entries;
    bool shows_unset = count <= INT_MAX && marks_count() && reach_of(entries, size, NULL) == size;
    for (nfds_t i = 0; i < count && shows_unset; i++)
        if (!CHECK_MEMBER(call, &entries[i], fd) ||
            (entries[i].fd >= 0 && !CHECK_MEMBER(call, &entries[i], events)))
            break;
}

void check_hints(const char *call, const struct addrinfo *hints)
{
    CHECK_NUMBERS(call, &hints->ai_flags, &hints->ai_family, &hints->ai_socktype,
                  &hints->ai_protocol);
}

void check_address(const char *call, const struct sockaddr_in *address, socklen_t length)
{
    if (length <= sizeof(struct sockaddr_storage) && check_read(call, address, length) &&
        marks_count() && length >= sizeof *address && pages_readable((uintptr_t)address) &&
        CHECK_MEMBER(call, address, sin_family) && address->sin_family == AF_INET &&
        CHECK_MEMBER(call, address, sin_port))
        CHECK_MEMBER(call, address, sin_addr.s_addr);
}

size_t room_given(const char *call, const void *buffer, const socklen_t *length)
{
    if (buffer == NULL || !(is_watched(buffer) || is_watched(length)))
        return 0;
    check_value(call, length, sizeof *length);
    return pages_readable((uintptr_t)length) ? *length : 0;
}

bool check_parts(const char *call, const struct iovec *parts, int count)
{
    return count > 0 && count <= IOV_MAX &&
           check_read(call, parts, (size_t)count * sizeof *parts) &&
           pages_readable((uintptr_t)parts);
}

void check_sent_parts(const char *call, const struct iovec *parts, int count)
{
    if (check_parts(call, parts, count))
        for (int i = 0; i < count; i++)
            check_used(call, parts[i].iov_base, parts[i].iov_len);
}
