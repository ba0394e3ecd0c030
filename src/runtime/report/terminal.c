#include "runtime/report/terminal.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

/* Leaving the alternate screen moves the cursor to where it was last saved, so it is entered first,
 * which saves the cursor unless the program is there already. */
#define MAIN_SCREEN "\033[?1049h\033[?1049l"
#define WHOLE_SCREEN_SCROLLS "\0337\033[r\0338"
#define PLAIN_LETTERS "\033[0m\033(B\033[?7h"
#define VISIBLE_CURSOR "\033[?25h"
#define PLAIN_KEYS_AND_MOUSE "\033[?1l\033>\033[?1000l\033[?1002l\033[?1003l\033[?1006l\033[?2004l"
#define FRESH_LINE "\r\n\033[J"

static struct {
    pid_t owner; /* 0: there was no terminal. A child leaves it to this process */
    dev_t device;
    struct termios mode;
} first;

static char held[256 * KIB];
static _Atomic size_t held_bytes;

/* If stdout is a pipe, whoever takes the terminal over is some other program, such as a pager. */
void terminal_note(void)
{
    struct stat file;
    if (tcgetattr(STDOUT_FILENO, &first.mode) == 0 && fstat(STDOUT_FILENO, &file) == 0) {
        first.owner = getpid();
        first.device = file.st_rdev;
    }
}

static bool is_our_terminal(int descriptor)
{
    struct stat file;
    return first.owner == getpid() && fstat(descriptor, &file) == 0 && S_ISCHR(file.st_mode) &&
           file.st_rdev == first.device;
}

/* If another job is in the foreground, the mode is that job's. */
static bool is_in_foreground(int descriptor)
{
    pid_t group = tcgetpgrp(descriptor);
    return group < 0 || group == getpgrp();
}

static bool is_taken_over(int descriptor)
{
    struct termios now;
    return is_our_terminal(descriptor) && is_in_foreground(descriptor) &&
           tcgetattr(descriptor, &now) == 0 && first.mode.c_lflag & ~now.c_lflag & ICANON;
}

static void write_bytes(const char *bytes, size_t count, int descriptor)
{
    text_write(&(struct text){(char *)bytes, .length = count}, descriptor);
}

/* In raw mode, a line feed does not bring the cursor back to the left. */
static void write_lines(const char *bytes, size_t count, int descriptor)
{
    const char *end = bytes + count;
    struct termios mode;
    if (tcgetattr(descriptor, &mode) == 0 && (~mode.c_oflag & (OPOST | ONLCR)) != 0) {
        for (const char *feed; (feed = memchr(bytes, '\n', (size_t)(end - bytes))) != NULL;) {
            write_bytes(bytes, (size_t)(feed - bytes), descriptor);
            write_bytes("\r\n", 2, descriptor);
            bytes = feed + 1;
        }
    }
    write_bytes(bytes, (size_t)(end - bytes), descriptor);
}

static void write_held(int descriptor)
{
    write_lines(held, atomic_exchange(&held_bytes, 0), descriptor);
}

static void give_back_and_die(int signal)
{
    if (terminal_holds_text())
        terminal_give_back();
    (void)raise(signal);
}

/* Such a program is often ended with Ctrl-C. */
static void watch_for_interruptions(void)
{
    static const int interruptions[] = {SIGINT, SIGTERM, SIGQUIT};
    struct sigaction ours = {.sa_handler = give_back_and_die, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(interruptions); i++) {
        struct sigaction now;
        if (sigaction(interruptions[i], NULL, &now) == 0 && now.sa_handler == SIG_DFL)
            sigaction(interruptions[i], &ours, NULL);
    }
}

void terminal_write(const struct text *text, int descriptor)
{
    bool is_taken = is_taken_over(descriptor);
    if (is_taken && text->length <= sizeof held - held_bytes) {
        memcpy(held + held_bytes, text->bytes, text->length);
        held_bytes += text->length;
        watch_for_interruptions();
        return;
    }
    if (!is_taken && terminal_holds_text() && is_our_terminal(descriptor))
        write_held(descriptor);
    write_lines(text->bytes, text->length, descriptor);
}

bool terminal_holds_text(void)
{
    return held_bytes > 0 && first.owner == getpid();
}

void terminal_give_back(void)
{
    static const char in_order[] = MAIN_SCREEN WHOLE_SCREEN_SCROLLS PLAIN_LETTERS VISIBLE_CURSOR
        PLAIN_KEYS_AND_MOUSE FRESH_LINE;
    int descriptor = STDERR_FILENO;
    while (descriptor >= 0 && !is_our_terminal(descriptor))
        descriptor--;
    if (descriptor < 0)
        return;
    if (is_taken_over(descriptor))
        write_bytes(in_order, sizeof in_order - 1, descriptor);
    if (is_in_foreground(descriptor))
        tcsetattr(descriptor, TCSANOW, &first.mode);
    write_held(descriptor);
}
