/* Functions that fill the program's buffer with however many bytes there are. */
#include "runtime/libc/bounce_buffer.h"

#include "base/pages.h"

#include <limits.h>
#include <stdio.h>
#include <sys/uio.h>

/* `parameters` are those after the size, each after its comma. */
#define REPLACE_READER(name, call, parameters, values)                                             \
    REPLACE(ssize_t, name, int descriptor, void *to, size_t size UNPACK parameters)                \
    {                                                                                              \
        return LAND_BYTES(call, size, REAL(name)(descriptor, to, size UNPACK values), result);     \
    }

/* The same, with the form that _FORTIFY_SOURCE turns it into, which has a `capacity` too. */
#define REPLACE_READERS(name, call, parameters, values, fortified_parameters)                      \
    REPLACE_READER(name, call, parameters, values)                                                 \
    PROVIDE(ssize_t, __##name##_chk, int descriptor, void *to,                                     \
            size_t size UNPACK fortified_parameters)                                               \
    {                                                                                              \
        check_capacity(call, to, size, capacity);                                                  \
        return LAND_BYTES(call, size, REAL(name)(descriptor, to, size UNPACK values), result);     \
    }

REPLACE_READERS(read, "read", (), (), (, size_t capacity))
REPLACE_READERS(pread, "pread", (, off_t offset), (, offset), (, off_t offset, size_t capacity))
REPLACE_READERS(pread64, "pread", (, off_t offset), (, offset), (, off_t offset, size_t capacity))
REPLACE_READERS(recv, "recv", (, int flags), (, flags), (, size_t capacity, int flags))
REPLACE_READER(mq_receive, "mq_receive", (, unsigned *priority), (, priority))

/* The size leaves out the message's type, which comes first. */
REPLACE(ssize_t, msgrcv, int queue, void *to, size_t size, long type, int flags)
{
    return LAND_BYTES("msgrcv", sizeof(long) + min_size(size, PTRDIFF_MAX),
                      REAL(msgrcv)(queue, to, size, type, flags),
                      result >= 0 ? (ssize_t)sizeof(long) + result : 0);
}

REPLACE(ssize_t, getrandom, void *to, size_t size, unsigned flags)
{
    return LAND_BYTES("getrandom", size, REAL(getrandom)(to, size, flags), result);
}

/* Only the first part that is too short is diverted: input reaches the others after it. */
REPLACE(ssize_t, readv, int descriptor, const struct iovec *parts, int count)
{
    if (count <= 0 || count > IOV_MAX ||
        !check_read("readv", parts, (size_t)count * sizeof *parts) ||
        !pages_readable((uintptr_t)parts))
        return REAL(readv)(descriptor, parts, count);
    int last = 0;
    while (last < count - 1 &&
           reach_of(parts[last].iov_base, parts[last].iov_len, NULL) == parts[last].iov_len)
        last++;
    struct iovec copy[count];
    plain_memcpy(copy, parts, sizeof copy);
    struct bounce_buffer bounce =
        bounce_open("readv", parts[last].iov_base, parts[last].iov_len, NULL);
    copy[last].iov_base = bounce.buffer;
    ssize_t arrived = REAL(readv)(descriptor, copy, count);
    ssize_t left = arrived;
    for (int i = 0; i < last && left > 0; i++) {
        note_written(copy[i].iov_base, min_size((size_t)left, copy[i].iov_len));
        left -= (ssize_t)copy[i].iov_len;
    }
    bounce_close(&bounce, left, false);
    return arrived;
}

typedef size_t item_reader(void *items, size_t size, size_t count, FILE *stream);

/* Read as bytes, since part of an item is stored too. */
static size_t read_items(item_reader *real, void *to, size_t size, size_t count, FILE *stream)
{
    size_t bytes = size * count;
    if (bytes == 0)
        return 0;
    size_t arrived = LAND_BYTES("fread", bytes, real(to, 1, bytes, stream), result);
    return arrived == bytes ? count : arrived / size;
}

#define REPLACE_ITEM_READERS(name)                                                                 \
    REPLACE(size_t, name, void *items, size_t size, size_t count, FILE *stream)                    \
    {                                                                                              \
        return read_items(REAL(name), items, size, count, stream);                                 \
    }                                                                                              \
    PROVIDE(size_t, __##name##_chk, void *items, size_t capacity, size_t size, size_t count,       \
            FILE *stream)                                                                          \
    {                                                                                              \
        check_capacity("fread", items, bytes_of(count, size), capacity);                           \
        return read_items(REAL(name), items, size, count, stream);                                 \
    }

REPLACE_ITEM_READERS(fread)
REPLACE_ITEM_READERS(fread_unlocked)
