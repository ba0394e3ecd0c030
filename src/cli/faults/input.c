#include "cli/faults/input.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHUNK (64 * KIB)

static struct {
    bool examined, is_file, ended;
    off_t start;
    char *bytes;
    size_t count;
} source;

static struct {
    int pipe;
    size_t sent;
} feed = {.pipe = -1};

static void examine_source(void)
{
    struct stat file;
    source.examined = true;
    source.start = lseek(STDIN_FILENO, 0, SEEK_CUR);
    source.is_file = fstat(STDIN_FILENO, &file) == 0 && S_ISREG(file.st_mode) && source.start >= 0;
    source.ended = isatty(STDIN_FILENO);
    if (source.ended)
        complain("the program gets no input. To give it some, end the command with < FILE");
}

static void close_when_all_is_sent(void)
{
    if (source.ended && feed.sent == source.count)
        input_end();
}

int input_begin(void)
{
    if (!source.examined)
        examine_source();
    if (source.is_file) {
        lseek(STDIN_FILENO, source.start, SEEK_SET);
        return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0 || fcntl(ends[1], F_SETFL, O_NONBLOCK) != 0)
        give_up(STATUS_CANNOT_RUN, "cannot make a pipe: %s", strerror(errno));
    feed.pipe = ends[1];
    feed.sent = 0;
    close_when_all_is_sent();
    return ends[0];
}

struct pollfd input_awaited(void)
{
    if (feed.pipe >= 0 && feed.sent == source.count)
        return (struct pollfd){.fd = STDIN_FILENO, .events = POLLIN};
    return (struct pollfd){.fd = feed.pipe, .events = POLLOUT};
}

static bool read_more(void)
{
    char *grown = source.count <= INPUT_LIMIT ? realloc(source.bytes, source.count + CHUNK) : NULL;
    if (grown == NULL)
        return false;
    source.bytes = grown;
    ssize_t count = read(STDIN_FILENO, source.bytes + source.count, CHUNK);
    if (count > 0)
        source.count += (size_t)count;
    else
        source.ended = count == 0 || errno != EAGAIN;
    return true;
}

static void send_more(void)
{
    ssize_t count = write(feed.pipe, source.bytes + feed.sent, source.count - feed.sent);
    if (count >= 0)
        feed.sent += (size_t)count;
    else if (errno != EAGAIN)
        input_end();
}

bool input_advance(void)
{
    if (feed.sent < source.count)
        send_more();
    else if (!read_more())
        return false;
    close_when_all_is_sent();
    return true;
}

void input_end(void)
{
    if (feed.pipe >= 0)
        close(feed.pipe);
    feed.pipe = -1;
}
