/* Functions that send the program's bytes out, all of them. */
#include "runtime/libc/unset.h"

#include "base/pages.h"

#include <limits.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/uio.h>

REPLACE(int, puts, const char *string)
{
    check_text("puts", string);
    return REAL(puts)(string);
}

REPLACE(void, perror, const char *string)
{
    if (string != NULL)
        check_text("perror", string);
    REAL(perror)(string);
}

#define REPLACE_STREAM_WRITERS(suffix)                                                             \
    REPLACE(int, fputs##suffix, const char *string, FILE *stream)                                  \
    {                                                                                              \
        check_text("fputs", string);                                                               \
        return REAL(fputs##suffix)(string, stream);                                                \
    }                                                                                              \
    REPLACE(size_t, fwrite##suffix, const void *items, size_t size, size_t count, FILE *stream)    \
    {                                                                                              \
        check_used("fwrite", items, size *count);                                                  \
        return REAL(fwrite##suffix)(items, size, count, stream);                                   \
    }

REPLACE_STREAM_WRITERS()
REPLACE_STREAM_WRITERS(_unlocked)

/* `parameters` are those after the size, each after its comma. */
#define REPLACE_WRITER(type, name, call, parameters, values)                                       \
    REPLACE(type, name, int descriptor, const void *bytes, size_t size UNPACK parameters)          \
    {                                                                                              \
        check_used(call, bytes, size);                                                             \
        return REAL(name)(descriptor, bytes, size UNPACK values);                                  \
    }

REPLACE_WRITER(ssize_t, write, "write", (), ())
REPLACE_WRITER(ssize_t, pwrite, "pwrite", (, off_t offset), (, offset))
REPLACE_WRITER(ssize_t, pwrite64, "pwrite", (, off64_t offset), (, offset))
REPLACE_WRITER(ssize_t, send, "send", (, int flags), (, flags))
REPLACE_WRITER(ssize_t, sendto, "sendto", (, int flags, const void *address, socklen_t length),
               (, flags, address, length))
REPLACE_WRITER(int, mq_send, "mq_send", (, unsigned priority), (, priority))

/* The size leaves out the message's type, which comes first. */
REPLACE(int, msgsnd, int queue, const void *message, size_t size, int flags)
{
    if (size <= INT_MAX)
        check_read("msgsnd", message, sizeof(long) + size);
    return REAL(msgsnd)(queue, message, size, flags);
}

REPLACE(ssize_t, writev, int descriptor, const struct iovec *parts, int count)
{
    if (count > 0 && count <= IOV_MAX &&
        check_read("writev", parts, (size_t)count * sizeof *parts) &&
        pages_readable((uintptr_t)parts))
        for (int i = 0; i < count; i++)
            check_used("writev", parts[i].iov_base, parts[i].iov_len);
    return REAL(writev)(descriptor, parts, count);
}
