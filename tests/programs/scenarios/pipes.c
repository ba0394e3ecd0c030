/* Processes that wait on a pipe whose other end someone keeps. */
#include "scenario.h"

static pid_t start_tool(const char *name, int ends[2], int end)
{
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[end], end);
        close(ends[0]);
        close(ends[1]);
        execlp(name, name, (char *)NULL);
    }
    return child;
}

SCENARIO(parent_keeps_writing_end)
{
    int ends[2];
    pipe(ends);
    pid_t reader = start_tool("cat", ends, STDIN_FILENO);
    close(ends[0]);
    wrong ? 0 : close(ends[1]);
    status_of(reader);
}

SCENARIO(parent_keeps_reading_end)
{
    int ends[2];
    pipe(ends);
    signal(SIGPIPE, SIG_DFL);
    pid_t writer = start_tool("yes", ends, STDOUT_FILENO);
    close(ends[1]);
    wrong ? 0 : close(ends[0]);
    status_of(writer);
}

SCENARIO(reader_keeps_writing_end)
{
    int ends[2];
    char byte;
    pipe(ends);
    wrong ? 0 : close(ends[1]);
    read(ends[0], &byte, 1);
}
