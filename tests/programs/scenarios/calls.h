/* For scenarios of one libc call each. Their 10 bytes are a block, unless IN_LOCAL, IN_GLOBAL or
 * IN_MEMBER is defined. */
#include "scenario.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <inttypes.h>
#include <netdb.h>
#include <poll.h>
#include <semaphore.h>
#include <strings.h>
#include <sys/msg.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <time.h>
#include <wchar.h>

static char *block;
static char outside[64] = "0123456789012345678901234567890123456789";

/* How many bytes to touch, and a string that fills that many with its terminator. */
#define SIZE (10 + wrong)
#define TEXT (wrong ? "0123456789" : "012345678")

#if defined(IN_LOCAL)
#define STORAGE char ten[10]
#elif defined(IN_GLOBAL)
#define STORAGE static char ten[10]
#elif defined(IN_MEMBER)
#define STORAGE                                                                                    \
    struct {                                                                                       \
        char bytes[10], after[20];                                                                 \
    } holder = {0}
#define ten holder.bytes
#else
#define STORAGE
#define ten block
#define fresh() (block = malloc(10))
#endif
#ifndef fresh
#define fresh() (block = ten, ten)
#endif

/* Digits, with room for a terminator only in the corrected run. */
#define digits() (memcpy(fresh(), TEXT, 10), ten)

static int input_of(const char *text, size_t size)
{
    int ends[2];
    assert(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    assert(write(ends[1], text, size) == size);
    close(ends[1]);
    return ends[0];
}

static FILE *stream_of(const char *text, size_t size)
{
    return fdopen(input_of(text, size), "r");
}

static int file_of(size_t size)
{
    int file = memfd_create("input", 0);
    assert(write(file, outside, size) == size);
    return file;
}

static int connected(void)
{
    int ends[2];
    assert(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    return ends[0];
}

char *gets(char *);
static char *rest;
static size_t claimed = 100;

#define CALL(name, call)                                                                           \
    SCENARIO(name)                                                                                 \
    {                                                                                              \
        STORAGE;                                                                                   \
        sink = (long)(call);                                                                       \
    }
