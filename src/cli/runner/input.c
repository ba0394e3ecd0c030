#include "cli/runner/input.h"

#include "cli/complain.h"

#include <errno.h>
#include <fcntl.h>
#include <pty.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define CHUNK (64 * KIB)

static struct {
    bool examined, is_file, is_terminal, ended, forgotten;
    off_t start;
    char *bytes;
    size_t count;
} source;

static struct {
    int descriptor;
    size_t sent;
    bool in_front;
} feed = {.descriptor = -1};

int input_of(struct text text)
{
    int file = memfd_create("input", MFD_CLOEXEC);
    return file >= 0 && text_write(&text, file) && lseek(file, 0, SEEK_SET) == 0 ? file : -1;
}

static void examine_source(bool in_front)
{
    struct stat file;
    source.examined = true;
    source.start = lseek(STDIN_FILENO, 0, SEEK_CUR);
    source.is_file = fstat(STDIN_FILENO, &file) == 0 && S_ISREG(file.st_mode) && source.start >= 0;
    source.is_terminal = isatty(STDIN_FILENO);
    if (source.is_terminal && !in_front)
        complain(_("the program gets no input. To give it some, end the command with < FILE"));
}

static bool is_typed(void)
{
    return source.is_terminal && feed.in_front;
}

static void close_when_all_is_sent(void)
{
    if (source.ended && feed.sent == source.count)
        input_end();
}

/* On a pipe, a program would keep its prompts in its buffer. The user's terminal does the echo. */
static bool open_terminal(int ends[2])
{
    struct termios modes;
    if (tcgetattr(STDIN_FILENO, &modes) != 0)
        return false;
    modes.c_lflag &= ~(tcflag_t)(ECHO | ECHONL | ISIG);
    modes.c_cc[VEOF] = CEOF;
    return openpty(&ends[1], &ends[0], NULL, &modes, NULL) == 0;
}

int input_begin(bool in_front)
{
    if (!source.examined)
        examine_source(in_front);
    if (source.is_file) {
        lseek(STDIN_FILENO, source.start, SEEK_SET);
        return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    feed.in_front = in_front;
    source.ended |= source.is_terminal && !in_front;
    int ends[2];
    if (is_typed() && !open_terminal(ends))
        source.is_terminal = false;
    if ((!is_typed() && pipe2(ends, O_CLOEXEC) != 0) || fcntl(ends[1], F_SETFL, O_NONBLOCK) != 0)
        return -1;
    feed.descriptor = ends[1];
    feed.sent = 0;
    close_when_all_is_sent();
    return ends[0];
}

struct pollfd input_awaited(void)
{
    if (feed.descriptor >= 0 && feed.sent == source.count)
        return (struct pollfd){.fd = STDIN_FILENO, .events = POLLIN};
    return (struct pollfd){.fd = feed.descriptor, .events = POLLOUT};
}

static bool read_more(void)
{
    if (source.count > INPUT_LIMIT && feed.in_front) {
        source.forgotten = true;
        source.count = feed.sent = 0;
    }
    char *grown = source.count <= INPUT_LIMIT ? realloc(source.bytes, source.count + CHUNK) : NULL;
    if (grown == NULL)
        return false;
    source.bytes = grown;
    ssize_t count = read(STDIN_FILENO, source.bytes + source.count, CHUNK);
    if (count > 0)
        source.count += (size_t)count;
    /* Ctrl-D ends one read, and not the terminal. */
    else if (count == 0 && is_typed() && isatty(STDIN_FILENO))
        source.ended = write(feed.descriptor, &(char){CEOF}, 1) < 0;
    else
        source.ended = count == 0 || errno != EAGAIN;
    return true;
}

static void send_more(void)
{
    ssize_t count = write(feed.descriptor, source.bytes + feed.sent, source.count - feed.sent);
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

bool input_is_whole(void)
{
    return !source.forgotten;
}

void input_end(void)
{
    if (feed.descriptor >= 0)
        close(feed.descriptor);
    feed.descriptor = -1;
}
