/* Calls that give the program a descriptor, which the `handles` option wants to hear of. */
#include "runtime/libc/bounce_buffer.h"

#include "runtime/leaks/descriptors.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>

static int descriptor_of_file(FILE *file)
{
    int saved_errno = errno;
    int descriptor = file != NULL ? fileno(file) : -1;
    errno = saved_errno;
    return descriptor;
}

static int descriptor_of_directory(DIR *directory)
{
    return directory != NULL ? dirfd(directory) : -1;
}

/* Each has the parameter `path`, or passes NULL for it. */
#define REPLACE_OPENER(name, call, path, parameters, values)                                       \
    REPLACE(int, name, UNPACK parameters)                                                          \
    {                                                                                              \
        check_name(call, path);                                                                    \
        int opened = REAL(name) values;                                                            \
        descriptors_note(opened, NULL, call, &CALLER());                                           \
        return opened;                                                                             \
    }

#define REPLACE_STREAM_OPENER(type, descriptor_of, name, call, path, parameters, values)           \
    REPLACE(type *, name, UNPACK parameters)                                                       \
    {                                                                                              \
        check_name(call, path);                                                                    \
        type *stream = REAL(name) values;                                                          \
        descriptors_note(descriptor_of(stream), stream, call, &CALLER());                          \
        return stream;                                                                             \
    }
#define REPLACE_FILE_OPENER(...) REPLACE_STREAM_OPENER(FILE, descriptor_of_file, __VA_ARGS__)
#define REPLACE_DIR_OPENER(...) REPLACE_STREAM_OPENER(DIR, descriptor_of_directory, __VA_ARGS__)

/* These have a mode only if they may create the file. `parameters` come before the path. */
#define REPLACE_OPEN(name, call, parameters, values)                                               \
    REPLACE(int, name, UNPACK parameters const char *path, int flags, ...)                         \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, flags);                                                                \
        bool creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;                        \
        mode_t mode = creates ? va_arg(arguments, mode_t) : 0;                                     \
        va_end(arguments);                                                                         \
        check_name(call, path);                                                                    \
        int opened = REAL(name)(UNPACK values path, flags, mode);                                  \
        descriptors_note(opened, NULL, call, &CALLER());                                           \
        return opened;                                                                             \
    }                                                                                              \
    REPLACE_OPENER(__##name##_2, call, path, (UNPACK parameters const char *path, int flags),      \
                   (UNPACK values path, flags))

/* Whatever its argument is, it has at most one, and that is a word. */
#define REPLACE_FCNTL(name)                                                                        \
    REPLACE(int, name, int descriptor, int command, ...)                                           \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, command);                                                              \
        int result = REAL(name)(descriptor, command, va_arg(arguments, void *));                   \
        va_end(arguments);                                                                         \
        if (command == F_DUPFD || command == F_DUPFD_CLOEXEC)                                      \
            descriptors_note(result, NULL, "fcntl", &CALLER());                                    \
        return result;                                                                             \
    }

/* Each of these has a second name, for a program that asks for 64-bit offsets. */
#define REPLACE_FILE_OPENERS(bits)                                                                 \
    REPLACE_OPEN(open##bits, "open", (), ())                                                       \
    REPLACE_OPEN(openat##bits, "openat", (int folder, ), (folder, ))                               \
    REPLACE_OPENER(creat##bits, "creat", path, (const char *path, mode_t mode), (path, mode))      \
    REPLACE_OPENER(mkstemp##bits, "mkstemp", path, (char *path), (path))                           \
    REPLACE_OPENER(mkostemp##bits, "mkostemp", path, (char *path, int flags), (path, flags))       \
    REPLACE_OPENER(mkstemps##bits, "mkstemps", path, (char *path, int kept), (path, kept))         \
    REPLACE_FILE_OPENER(fopen##bits, "fopen", path, (const char *path, const char *mode),          \
                        (path, mode))                                                              \
    REPLACE_FILE_OPENER(tmpfile##bits, "tmpfile", NULL, (void), ())                                \
    REPLACE_FCNTL(fcntl##bits)

REPLACE_FILE_OPENERS()
REPLACE_FILE_OPENERS(64)
REPLACE_FILE_OPENER(popen, "popen", path, (const char *path, const char *mode), (path, mode))
REPLACE_FILE_OPENER(fdopen, "fdopen", NULL, (int descriptor, const char *mode), (descriptor, mode))
REPLACE_DIR_OPENER(opendir, "opendir", path, (const char *path), (path))
REPLACE_DIR_OPENER(fdopendir, "fdopendir", NULL, (int descriptor), (descriptor))

#define REPLACE_MAKER(name, parameters, values)                                                    \
    REPLACE_OPENER(name, #name, NULL, parameters, values)

REPLACE_OPENER(shm_open, "shm_open", path, (const char *path, int flags, mode_t mode),
               (path, flags, mode))
REPLACE_OPENER(memfd_create, "memfd_create", path, (const char *path, unsigned flags),
               (path, flags))
REPLACE_MAKER(dup, (int descriptor), (descriptor))
REPLACE_MAKER(socket, (int domain, int type, int protocol), (domain, type, protocol))
REPLACE_MAKER(eventfd, (unsigned count, int flags), (count, flags))
REPLACE_MAKER(epoll_create, (int size), (size))
REPLACE_MAKER(epoll_create1, (int flags), (flags))
REPLACE_MAKER(timerfd_create, (int clock, int flags), (clock, flags))
REPLACE_MAKER(signalfd, (int descriptor, const void *mask, int flags), (descriptor, mask, flags))
REPLACE_MAKER(inotify_init, (void), ())
REPLACE_MAKER(inotify_init1, (int flags), (flags))
REPLACE_MAKER(posix_openpt, (int flags), (flags))

/* The two descriptors go to `to`. */
#define REPLACE_PAIR_MAKER(name, parameters, values)                                               \
    REPLACE(int, name, UNPACK parameters)                                                          \
    {                                                                                              \
        int failed = LAND_BYTES(#name, sizeof(int[2]), REAL(name) values,                          \
                                result == 0 ? sizeof(int[2]) : 0);                                 \
        for (size_t i = 0; i < 2 && !failed; i++)                                                  \
            descriptors_note(to[i], NULL, #name, &CALLER());                                       \
        return failed;                                                                             \
    }

REPLACE_PAIR_MAKER(pipe, (int *to), (to))
REPLACE_PAIR_MAKER(pipe2, (int *to, int flags), (to, flags))
REPLACE_PAIR_MAKER(socketpair, (int domain, int type, int protocol, int *to),
                   (domain, type, protocol, to))
