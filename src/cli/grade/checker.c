#include "cli/grade/checker.h"

#include "base/decode.h"
#include "base/options.h"
#include "cli/complain.h"
#include "cli/folders.h"
#include "cli/grade/arguments.h"
#include "cli/program.h"

#include <elf.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LEAST_SECONDS = 10, WORDS_ADDED = 4 };

static void become_checker(void *argument)
{
    char **command = argument;
    dup2(STDOUT_FILENO, STDERR_FILENO);
    execvp(command[0], command);
    complain("%s: %s", command[0], strerror(errno));
    abort();
}

static struct run run_checker(char **command, struct text input)
{
    unsigned seconds = (unsigned)max_size((size_t)options.timeout, LEAST_SECONDS);
    return runner_run((struct job){become_checker, command, .input = input, .seconds = seconds});
}

/* The words of its first line, with room for more. */
static char **interpreter_of(const char *path, const char *script, size_t *count)
{
    char **words =
        arguments_split(strncmp(script, "#!", 2) == 0
                            ? formatted("%.*s", (int)strcspn(script + 2, "\n"), script + 2)
                            : formatted("sh"));
    if (words == NULL || words[0] == NULL)
        give_up(STATUS_BAD_USAGE, _("the first line of %s has to name a program, as in #!/bin/sh"),
                path);
    while (words[*count] != NULL)
        ++*count;
    return resized(words, *count + WORDS_ADDED, sizeof *words);
}

static void check_interpreter(const char *path, const char *name)
{
    char *found = program_search(name);
    if (found == NULL || access(found, X_OK) != 0)
        give_up(STATUS_BAD_USAGE, _("%s needs %s, which is not on this machine"), path, name);
    free(found);
}

static void check_syntax(const char *path, char *shell, char *script)
{
    struct run run =
        run_checker((char *[]){shell, "-n", "-c", script, (char *)path, NULL}, (struct text){0});
    if (run.ending != ENDED_BY_EXIT || run.code != EXIT_SUCCESS)
        give_up(STATUS_BAD_USAGE, _("%s is not a valid script: %.*s"), path,
                (int)strcspn(run.out.bytes, "\n"), run.out.bytes);
    runner_release(run);
}

char **checker_command(const char *path, struct text text)
{
    char *absolute = realpath(path, NULL);
    if (absolute == NULL || access(path, X_OK) != 0)
        give_up(STATUS_BAD_USAGE, _("%s is not executable. Mend that with: chmod +x %s"), path,
                path);
    if (strncmp(text.bytes, ELFMAG, SELFMAG) == 0)
        return memcpy(allocated(2 * sizeof absolute), &absolute, sizeof absolute);
    if (!decode_is_text(text) || text.bytes[strspn(text.bytes, " \t\n")] == '\0')
        give_up(STATUS_BAD_USAGE, _("%s is neither a Linux program nor a script"), path);
    size_t count = 0;
    char **words = interpreter_of(path, text.bytes, &count);
    bool by_env = count > 1 && strcmp(basename(words[0]), "env") == 0;
    char *interpreter = words[by_env ? 1 + (count > 2 && words[1][0] == '-') : 0];
    check_interpreter(path, words[0]);
    check_interpreter(path, interpreter);
    /* A shell cannot read a file from Windows, so it gets the text. Its $0 is still the file. */
    if (fnmatch("?(ba|da|k|z)sh", basename(interpreter), FNM_EXTMATCH) == 0) {
        check_syntax(path, interpreter, text.bytes);
        words[count++] = "-c";
        words[count++] = text.bytes;
    } else if (file_is_binary(path)) {
        give_up(STATUS_BAD_USAGE, _("%s cannot read %s. Save it as UTF-8"), interpreter, path);
    }
    words[count++] = absolute;
    words[count] = NULL;
    return words;
}

enum output_answer checker_judge(char **command, struct text output, struct feedback *feedback)
{
    struct run run = run_checker(command, output);
    enum output_answer answer = run.ending != ENDED_BY_EXIT ? ANSWER_CHECKER_FAILED
                                : run.code == EXIT_SUCCESS  ? ANSWER_RIGHT
                                                            : ANSWER_WRONG;
    if (answer == ANSWER_CHECKER_FAILED)
        feedback_fail(
            feedback,
            _("the test's checker crashed or did not end, so the output could not be judged"));
    else if (answer == ANSWER_WRONG)
        feedback_fail(feedback, _("the test's checker says that the result is wrong"));
    else if (run.out.length > 0)
        feedback_note(feedback, _("the test's checker says that the result is right"));
    feedback_quote(feedback, run.out.bytes, run.out.length);
    runner_release(run);
    return answer;
}
