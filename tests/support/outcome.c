#include "tests/support/outcome.h"

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define OUT_FILE ".out"
#define ERR_FILE ".err"
#define FINDINGS_FILE ".findings"

char *read_file(const char *path)
{
    struct stat status;
    FILE *file = fopen(path, "r");
    ck_assert_msg(file != NULL && fstat(fileno(file), &status) == 0, "cannot read %s", path);
    char *text = calloc((size_t)status.st_size + 1, 1);
    ck_assert_int_eq(fread(text, 1, (size_t)status.st_size, file), status.st_size);
    fclose(file);
    return text;
}

void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    ck_assert_msg(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s",
                  path);
}

static void redirect(int descriptor, const char *path, int flags)
{
    int opened = open(path, flags, 0600);
    if (opened < 0 || dup2(opened, descriptor) < 0)
        _exit(EXIT_FAILURE);
    close(opened);
}

/* Returns 0 in the child, which has descriptors 0 to 2 and no others. */
static pid_t start_child(void)
{
    write_file(FINDINGS_FILE, "");
    fflush(NULL);
    pid_t child = fork();
    if (child != 0)
        return child;
    char folder[PATH_MAX];
    char setting[2 * PATH_MAX];
    snprintf(setting, sizeof setting, "json=%s/" FINDINGS_FILE, getcwd(folder, sizeof folder));
    setenv("HEAPGUARD_OPTIONS", setting, 1);
    redirect(STDIN_FILENO, "/dev/null", O_RDONLY);
    redirect(STDOUT_FILENO, OUT_FILE, O_WRONLY | O_CREAT | O_TRUNC);
    redirect(STDERR_FILENO, ERR_FILE, O_WRONLY | O_CREAT | O_TRUNC);
    closefrom(STDERR_FILENO + 1);
    return 0;
}

static struct outcome finish_child(pid_t child)
{
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    struct outcome outcome = {
        .status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status),
        .out = read_file(OUT_FILE),
        .err = read_file(ERR_FILE),
        .findings = json_array(),
    };
    char *lines = read_file(FINDINGS_FILE);
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        json_error_t error;
        json_t *finding = json_loads(line, JSON_REJECT_DUPLICATES, &error);
        ck_assert_msg(finding != NULL, "bad JSON, %s: %.3000s", error.text, line);
        json_array_append_new(outcome.findings, finding);
    }
    free(lines);
    return outcome;
}

struct outcome run(const char *format, ...)
{
    char *command = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&command, format, arguments);
    va_end(arguments);
    ck_assert_int_ge(length, 0);
    pid_t child = start_child();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    free(command);
    return finish_child(child);
}

struct outcome run_function(void (*function)(void))
{
    pid_t child = start_child();
    if (child == 0) {
        function();
        exit(EXIT_SUCCESS);
    }
    return finish_child(child);
}

struct outcome assert_succeeded(struct outcome outcome)
{
    ck_assert_msg(outcome.status == 0, "status %d:\n%.1000s\n%.3000s", outcome.status, outcome.out,
                  outcome.err);
    return outcome;
}

json_t *member(const json_t *finding, const char *path)
{
    size_t length = strcspn(path, ".");
    json_t *found = json_is_array(finding) ? json_array_get(finding, strtoul(path, NULL, 10))
                                           : json_object_getn(finding, path, length);
    return found != NULL && path[length] == '.' ? member(found, path + length + 1) : found;
}

long number_at(const json_t *finding, const char *path)
{
    json_t *found = member(finding, path);
    ck_assert_msg(json_is_integer(found), "no number %s in %.3000s", path, json_dumps(finding, 0));
    return (long)json_integer_value(found);
}

const char *string_at(const json_t *finding, const char *path)
{
    json_t *found = member(finding, path);
    ck_assert_msg(json_is_string(found), "no string %s in %.3000s", path, json_dumps(finding, 0));
    return json_string_value(found);
}

json_t *only_finding(struct outcome outcome, const char *kind)
{
    size_t count = json_array_size(outcome.findings);
    ck_assert_msg(count == 1, "%zu findings for one %s, status %d:\n%.3000s", count, kind,
                  outcome.status, outcome.err);
    json_t *finding = json_array_get(outcome.findings, 0);
    ck_assert_msg(strcmp(string_at(finding, "kind"), kind) == 0, "not %s:\n%.3000s", kind,
                  outcome.err);
    return finding;
}

void assert_silent(struct outcome outcome)
{
    assert_succeeded(outcome);
    ck_assert_msg(outcome.err[0] == '\0', "stderr has:\n%.3000s", outcome.err);
    ck_assert_uint_eq(json_array_size(outcome.findings), 0);
}
