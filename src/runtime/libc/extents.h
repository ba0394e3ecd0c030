/* How many bytes a call has touched, for the rows of protocol/libc.def. */
#pragma once

#include "runtime/libc/checks.h"

#include <errno.h>
#include <limits.h>
#include <netinet/in.h>
#include <sys/select.h>

enum { DATE_BYTES = 26 };

INLINE size_t string_size(const char *string)
{
    return string != NULL ? plain_strlen(string) + 1 : 0;
}

/* Where a search stopped. */
INLINE const char *or_end(const char *found, const char *string)
{
    return found != NULL ? found : string + plain_strlen(string);
}

INLINE const char *end_of_match(const char *found, const char *part, const char *string)
{
    return found != NULL ? found + plain_strlen(part) - 1 : or_end(NULL, string);
}

/* The elements that a conversion of text stored, with its terminator. swprintf fails when it has
 * filled all the room. */
INLINE size_t converted(ptrdiff_t length, size_t most)
{
    if (length < 0)
        return errno == EILSEQ ? 0 : most;
    return min_size((size_t)length + 1, most);
}

/* The kernel goes no further than the descriptors that are open, whatever count select is given. */
INLINE size_t set_size(int count)
{
    return count > 0 ? min_size(align_up((size_t)count, NFDBITS) / CHAR_BIT, sizeof(fd_set)) : 0;
}

INLINE size_t host_size(int family)
{
    return family == AF_INET6 ? sizeof(struct in6_addr)
                              : (family == AF_INET) * sizeof(struct in_addr);
}

/* The size that System V gives a message leaves out its type, which comes first. */
INLINE size_t message_size(ssize_t size)
{
    return size >= 0 && size <= INT_MAX ? sizeof(long) + (size_t)size : 0;
}

/* With MSG_TRUNC, TCP counts the bytes and throws them away. */
INLINE ssize_t received(int descriptor, int flags, ssize_t result)
{
    int protocol = 0;
    if (flags & MSG_TRUNC && result > 0)
        getsockopt(descriptor, SOL_SOCKET, SO_PROTOCOL, &protocol, &(socklen_t){sizeof protocol});
    return protocol == IPPROTO_TCP || protocol == IPPROTO_MPTCP ? 0 : result;
}
