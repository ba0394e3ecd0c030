/* Functions that fill the program's buffer with however many bytes there are. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/failed_input.h"
#include "runtime/libc/objects.h"

#include <stdio.h>

/* Only the first part that is too short is diverted: input reaches the others after it. */
REPLACE(ssize_t, readv, int descriptor, const struct iovec *parts, int count)
{
    if (!check_parts("readv", parts, count))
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
INLINE size_t read_items(item_reader *real, void *to, size_t size, size_t count, FILE *stream)
{
    size_t bytes = size * count;
    if (bytes == 0)
        return 0;
    struct bounce_buffer bounce = bounce_open("fread", to, bytes, NULL);
    size_t arrived = real(bounce.buffer, 1, bytes, stream);
    bounce_close(&bounce, (ptrdiff_t)arrived, false);
    input_note("fread", &CALLER(), stream, to, (ptrdiff_t)arrived);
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
