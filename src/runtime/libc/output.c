/* Functions that send the program's bytes out, all of them. */
#include "runtime/libc/checks.h"

#include "base/pages.h"

#include <limits.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/uio.h>

REPLACE(int, puts, const char *string)
{
    check_string("puts", string, SIZE_MAX);
    return REAL(puts)(string);
}

#define REPLACE_STREAM_WRITERS(suffix)                                                             \
    REPLACE(int, fputs##suffix, const char *string, FILE *stream)                                  \
    {                                                                                              \
        check_string("fputs", string, SIZE_MAX);                                                   \
        return REAL(fputs##suffix)(string, stream);                                                \
    }                                                                                              \
    REPLACE(size_t, fwrite##suffix, const void *items, size_t size, size_t count, FILE *stream)    \
    {                                                                                              \
        check_read("fwrite", items, size *count);                                                  \
        return REAL(fwrite##suffix)(items, size, count, stream);                                   \
    }

REPLACE_STREAM_WRITERS()
REPLACE_STREAM_WRITERS(_unlocked)

/* `parameters` are those after the size, each after its comma. */
#define REPLACE_WRITER(name, parameters, values)                                                   \
    REPLACE(ssize_t, name, int descriptor, const void *bytes, size_t size UNPACK parameters)       \
    {                                                                                              \
        check_read(#name, bytes, size);                                                            \
        return REAL(name)(descriptor, bytes, size UNPACK values);                                  \
    }

REPLACE_WRITER(write, (), ())
REPLACE_WRITER(pwrite, (, off_t offset), (, offset))
REPLACE_WRITER(pwrite64, (, off64_t offset), (, offset))
REPLACE_WRITER(send, (, int flags), (, flags))
REPLACE_WRITER(sendto, (, int flags, const void *address, socklen_t length),
               (, flags, address, length))

REPLACE(ssize_t, writev, int descriptor, const struct iovec *parts, int count)
{
    if (count > 0 && count <= IOV_MAX && pages_readable((uintptr_t)parts))
        for (int i = 0; i < count; i++)
            check_read("writev", parts[i].iov_base, parts[i].iov_len);
    return REAL(writev)(descriptor, parts, count);
}
