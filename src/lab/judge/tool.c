#include "lab/judge/tool.h"

#include "cli/complain.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void tool_add_all(struct tool_line *line, const char *const *words)
{
    for (; words != NULL && *words != NULL; words++) {
        line->words = resized(line->words, line->count + 2, sizeof *line->words);
        line->words[line->count++] = *words;
        line->words[line->count] = NULL;
    }
}

bool tool_run(struct tool_line line, const char *output)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (output != NULL) {
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output,
                                         O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    }
    pid_t child = 0;
    int error = posix_spawnp(&child, line.words[0], &actions, NULL, (char **)line.words, environ);
    if (error != 0)
        give_up(STATUS_CANNOT_RUN, "cannot run %s: %s", line.words[0], strerror(error));
    posix_spawn_file_actions_destroy(&actions);
    free(line.words);
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0;
}
