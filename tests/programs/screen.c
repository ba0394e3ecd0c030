/* Takes the terminal over as ncurses does, makes the mistake in argv[1], and ends as argv[2] says.
 */
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    struct termios first, raw;
    tcgetattr(STDOUT_FILENO, &first);
    raw = first;
    cfmakeraw(&raw);
    tcsetattr(STDOUT_FILENO, TCSANOW, &raw);
    setbuf(stdout, NULL);
    fputs("\033[?1049h\033[?25l", stdout);

    volatile int score = INT_MAX;
    int *body = malloc(sizeof *body);
    if (strcmp(argv[1], "warning") == 0)
        score += argc;
    if (strcmp(argv[1], "error") == 0)
        body[1] = 0;
    free(body);
    fputs("still drawing", stdout);

    if (strcmp(argv[2], "interrupted") == 0)
        raise(SIGINT);
    if (strcmp(argv[2], "tidily") == 0) {
        fputs("\033[?25h\033[?1049l", stdout);
        tcsetattr(STDOUT_FILENO, TCSANOW, &first);
    }
}
