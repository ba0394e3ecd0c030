/* Functions that fill the program's buffer with however much input there is.
 *
 * To offer more room than a block has is no overflow until the input is that long. And the kernel
 * stops at a fence without a signal, which would hide one. So such a call gets a buffer of ours,
 * and what arrived is checked before it is copied over. */
#include "runtime/libc/checks.h"

#include "base/pages.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/uio.h>

/* The kernel moves no more in one call. */
#define LARGEST_LANDING (2 * GIB)

struct landing {
    const char *call;
    char *target;
    char *buffer; /* where the call is to write: the target itself, if there is room */
    size_t size;
};

static struct landing landing_open(const char *call, void *target, size_t size)
{
    struct landing landing = {call, target, target, size};
    if (UNLIKELY(size > room_at(target)) && size <= LARGEST_LANDING) {
        char *buffer = pages_map(size);
        landing.buffer = buffer != NULL ? buffer : target;
    }
    return landing;
}

static bool is_diverted(const struct landing *landing)
{
    return landing->buffer != landing->target;
}

static void landing_close(const struct landing *landing, ssize_t arrived, bool terminated)
{
    size_t size = arrived > 0 ? min_size((size_t)arrived, landing->size) : 0;
    check_write_of(
        landing->call, landing->target, size,
        (struct payload){is_diverted(landing) ? landing->buffer : NULL, .terminated = terminated});
    if (is_diverted(landing)) {
        bool was_busy = thread_enter();
        memcpy(landing->target, landing->buffer, size);
        pages_unmap(landing->buffer, landing->size);
        thread_leave(was_busy);
    }
}

/* `parameters` are those after the size, each after its comma. The fortified form refuses a size
 * that the compiler knows to be too large, as it does without heapguard. */
#define READ(call, name, values)                                                                   \
    struct landing landing = landing_open(call, bytes, size);                                      \
    ssize_t arrived = REAL(name)(descriptor, landing.buffer, size UNPACK values);                  \
    landing_close(&landing, arrived, false);                                                       \
    return arrived

/* libc would end the program with a word or two; this says which block, and by how much. */
static void check_fortified(const char *call, void *bytes, size_t size, size_t capacity)
{
    if (size > capacity)
        check_write_of(call, bytes, size, (struct payload){.offered = true});
}

#define REPLACE_READER(name, parameters, values)                                                   \
    REPLACE(ssize_t, name, int descriptor, void *bytes, size_t size UNPACK parameters)             \
    {                                                                                              \
        READ(#name, name, values);                                                                 \
    }

#define REPLACE_FORTIFIED_READER(name, parameters, values)                                         \
    REPLACE(ssize_t, __##name##_chk, int descriptor, void *bytes, size_t size UNPACK parameters)   \
    {                                                                                              \
        check_fortified(#name, bytes, size, capacity);                                             \
        READ(#name, __##name##_chk, values);                                                       \
    }

REPLACE_READER(read, (), ())
REPLACE_READER(pread, (, off_t offset), (, offset))
REPLACE_READER(pread64, (, off64_t offset), (, offset))
REPLACE_READER(recv, (, int flags), (, flags))
REPLACE_READER(recvfrom, (, int flags, void *address, socklen_t *length),
               (, flags, address, length))
REPLACE_FORTIFIED_READER(read, (, size_t capacity), (, capacity))
REPLACE_FORTIFIED_READER(pread, (, off_t offset, size_t capacity), (, offset, capacity))
REPLACE_FORTIFIED_READER(pread64, (, off64_t offset, size_t capacity), (, offset, capacity))
REPLACE_FORTIFIED_READER(recv, (, size_t capacity, int flags), (, capacity, flags))

REPLACE(ssize_t, readlink, const char *path, char *target, size_t size)
{
    check_name("readlink", path);
    struct landing landing = landing_open("readlink", target, size);
    ssize_t length = REAL(readlink)(path, landing.buffer, size);
    landing_close(&landing, length, false);
    return length;
}

/* Only the first part that is too short is diverted: input reaches the others after it. */
REPLACE(ssize_t, readv, int descriptor, const struct iovec *parts, int count)
{
    if (count <= 0 || count > IOV_MAX || !pages_readable((uintptr_t)parts))
        return REAL(readv)(descriptor, parts, count);
    int first = 0;
    size_t before = 0;
    for (; first < count && parts[first].iov_len <= room_at(parts[first].iov_base); first++)
        before += parts[first].iov_len;
    if (first == count)
        return REAL(readv)(descriptor, parts, count);
    struct iovec copy[count];
    memcpy(copy, parts, sizeof copy);
    struct landing landing = landing_open("readv", parts[first].iov_base, parts[first].iov_len);
    copy[first].iov_base = landing.buffer;
    ssize_t arrived = REAL(readv)(descriptor, copy, count);
    landing_close(&landing, arrived - (ssize_t)before, false);
    return arrived;
}

typedef size_t item_reader(void *items, size_t size, size_t count, FILE *stream);

/* Read as bytes, since part of an item is stored too. */
static size_t read_items(item_reader *real, void *items, size_t size, size_t count, FILE *stream)
{
    if (size * count == 0)
        return 0;
    struct landing landing = landing_open("fread", items, size * count);
    size_t arrived = real(landing.buffer, 1, landing.size, stream);
    landing_close(&landing, (ssize_t)arrived, false);
    return arrived == landing.size ? count : arrived / size;
}

typedef char *line_reader(char *line, int size, FILE *stream);

/* A line may hold zero bytes, so its length shows only against a background that fgets cannot have
 * written: it never stores two newlines. */
static char *read_line(line_reader *real, char *line, int size, FILE *stream)
{
    struct landing landing = landing_open("fgets", line, size > 0 ? (size_t)size : 0);
    size_t marked = is_diverted(&landing) ? min_size(landing.size, room_at(line) + MIB) : 0;
    memset(landing.buffer, '\n', marked);
    bool got_line = real(landing.buffer, size, stream) != NULL;
    size_t length = marked;
    while (length > 0 && landing.buffer[length - 1] == '\n')
        length--;
    if (got_line && marked == 0)
        length = plain_strlen(line) + 1;
    landing_close(&landing, (ssize_t)length, true);
    return got_line ? line : NULL;
}

#define REPLACE_STREAM_READERS(suffix)                                                             \
    REPLACE(size_t, fread##suffix, void *items, size_t size, size_t count, FILE *stream)           \
    {                                                                                              \
        return read_items(REAL(fread##suffix), items, size, count, stream);                        \
    }                                                                                              \
    REPLACE(size_t, __fread##suffix##_chk, void *items, size_t capacity, size_t size,              \
            size_t count, FILE *stream)                                                            \
    {                                                                                              \
        check_fortified("fread", items, size *count, capacity);                                    \
        return size * count > capacity || room_at(items) == ROOM_UNLIMITED                         \
                   ? REAL(__fread##suffix##_chk)(items, capacity, size, count, stream)             \
                   : read_items(REAL(fread##suffix), items, size, count, stream);                  \
    }                                                                                              \
    REPLACE(char *, fgets##suffix, char *line, int size, FILE *stream)                             \
    {                                                                                              \
        return read_line(REAL(fgets##suffix), line, size, stream);                                 \
    }                                                                                              \
    REPLACE(char *, __fgets##suffix##_chk, char *line, size_t capacity, int size, FILE *stream)    \
    {                                                                                              \
        return room_at(line) > capacity && (size_t)size > capacity                                 \
                   ? REAL(__fgets##suffix##_chk)(line, capacity, size, stream)                     \
                   : read_line(REAL(fgets##suffix), line, size, stream);                           \
    }

REPLACE_STREAM_READERS()
REPLACE_STREAM_READERS(_unlocked)

/* These take no size, or believe a wrong one, and can only be checked afterwards. */
REPLACE(char *, gets, char *line)
{
    char *result = REAL(gets)(line);
    if (result != NULL)
        check_write_of("gets", line, plain_strlen(line) + 1, (struct payload){.terminated = true});
    return result;
}

static ssize_t check_line(const char *call, char *const *line, ssize_t length)
{
    if (length >= 0)
        check_write_of(call, *line, (size_t)length + 1, (struct payload){.terminated = true});
    return length;
}

REPLACE(ssize_t, getline, char **line, size_t *capacity, FILE *stream)
{
    return check_line("getline", line, REAL(getline)(line, capacity, stream));
}

REPLACE(ssize_t, getdelim, char **line, size_t *capacity, int separator, FILE *stream)
{
    return check_line("getdelim", line, REAL(getdelim)(line, capacity, separator, stream));
}
