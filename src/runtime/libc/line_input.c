/* Functions that read a line, however long it is. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/failed_input.h"
#include "runtime/libc/unset.h"

#include <stdio.h>
#include <string.h>

/* gets is given a limit if its buffer is smaller than this, and then reads at most twice as much.
 */
#define GETS_ROOM (64 * KIB)

typedef char *line_reader(char *line, int size, FILE *stream);

/* Reads into a bounce buffer, and gives the bytes stored, or 0. A line may hold zero bytes, so its
 * length shows only against a background that fgets cannot have written: it never stores two
 * newlines. */
static size_t read_diverted(line_reader *real, const struct bounce_buffer *bounce, FILE *stream,
                            bool *got_line)
{
    size_t marked = min_size(bounce->size, reach_of(bounce->target, bounce->size, NULL) + KIB);
    memset(bounce->buffer, '\n', marked);
    *got_line = real(bounce->buffer, (int)bounce->size, stream) != NULL;
    size_t stored = marked;
    while (stored > 0 && bounce->buffer[stored - 1] == '\n')
        stored--;
    if (*got_line && stored == marked && bounce->buffer[stored - 1] != '\0')
        stored += plain_strlen(bounce->buffer + stored) + 1;
    return stored;
}

static NOINLINE char *read_watched(const char *call, line_reader *real, char *line, int size,
                                   FILE *stream, const struct argument_fact *member)
{
    struct bounce_buffer bounce = bounce_open(call, line, (size_t)size, member);
    bool got_line = false;
    size_t stored = 0;
    if (bounce_is_diverted(&bounce))
        stored = read_diverted(real, &bounce, stream, &got_line);
    else if ((got_line = real(line, size, stream) != NULL))
        stored = plain_strlen(line) + 1;
    bounce_close(&bounce, (ptrdiff_t)stored, got_line);
    return got_line ? line : NULL;
}

INLINE char *read_line(const char *call, line_reader *real, char *line, int size, FILE *stream,
                       const struct argument_fact *member)
{
    if (size <= 0)
        return real(line, size, stream);
    char *result = is_watched(line) ? read_watched(call, real, line, size, stream, member)
                                    : real(line, size, stream);
    input_note(call, &CALLER(), stream, line, result != NULL);
    return result;
}

/* The fortified form fails only once a line is too long, and is left to if it knows better. */
#define REPLACE_LINE_READERS(name)                                                                 \
    REPLACE(char *, name, char *line, int size, FILE *stream)                                      \
    {                                                                                              \
        return read_line("fgets", REAL(name), line, size, stream, argument_member(line));          \
    }                                                                                              \
    REPLACE(char *, __##name##_chk, char *line, size_t capacity, int size, FILE *stream)           \
    {                                                                                              \
        const struct argument_fact *member = argument_member(line);                                \
        return size > 0 && (size_t)size > capacity &&                                              \
                       reach_of(line, capacity + 1, member) > capacity                             \
                   ? REAL(__##name##_chk)(line, capacity, size, stream)                            \
                   : read_line("fgets", REAL(name), line, size, stream, member);                   \
    }

REPLACE_LINE_READERS(fgets)
REPLACE_LINE_READERS(fgets_unlocked)

/* gets, with a limit. */
static char *read_without_newline(char *line, int size, FILE *stream)
{
    int length = 0;
    int character = 0;
    while (length < size - 1 && (character = getc(stream)) != EOF && character != '\n')
        line[length++] = (char)character;
    if (character == EOF && (length == 0 || !feof(stream)))
        return NULL;
    line[length] = '\0';
    return line;
}

static char *check_line(char *line)
{
    if (line != NULL)
        check_write_of("gets", line, plain_strlen(line) + 1, (struct payload){.terminated = true});
    return line;
}

#define REPLACE_GETS(name, capacity, parameters, values)                                           \
    REPLACE(char *, name, char *line UNPACK parameters)                                            \
    {                                                                                              \
        const struct argument_fact *member = argument_member(line);                                \
        size_t room = reach_of(line, GETS_ROOM, member);                                           \
        if (room <= min_size(GETS_ROOM - 1, capacity))                                             \
            return read_line("gets", read_without_newline, line, 2 * GETS_ROOM, stdin, member);    \
        return check_line(REAL(name)(line UNPACK values));                                         \
    }

REPLACE_GETS(gets, SIZE_MAX, (), ())
REPLACE_GETS(__gets_chk, capacity, (, size_t capacity), (, capacity))

INLINE ssize_t read_delimited(const char *call, char **line, size_t *capacity, int separator,
                              FILE *stream);

REPLACE(ssize_t, getline, char **line, size_t *capacity, FILE *stream)
{
    return read_delimited("getline", line, capacity, '\n', stream);
}

REPLACE(ssize_t, getdelim, char **line, size_t *capacity, int separator, FILE *stream)
{
    return read_delimited("getdelim", line, capacity, separator, stream);
}

/* What getline becomes when it is optimised. */
PROVIDE(ssize_t, __getdelim, char **line, size_t *capacity, int separator, FILE *stream)
{
    return read_delimited("getline", line, capacity, separator, stream);
}

/* It believes a wrong capacity, which can only be told afterwards. */
INLINE ssize_t read_delimited(const char *call, char **line, size_t *capacity, int separator,
                              FILE *stream)
{
    if (line != NULL && capacity != NULL) {
        check_value(call, line, sizeof *line);
        check_write(call, capacity, sizeof *capacity);
    }
    ssize_t length = REAL(getdelim)(line, capacity, separator, stream);
    if (length >= 0 && line != NULL)
        check_write_of(call, *line, (size_t)length + 1, (struct payload){.terminated = true});
    if (line != NULL)
        input_note(call, &CALLER(), stream, *line, length);
    return length;
}
