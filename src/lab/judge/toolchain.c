#include "lab/judge/toolchain.h"

#include "cli/complain.h"
#include "lab/harness/student.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define NAME_OF(type, name, ...) #name,
static const char *const student_functions[] = {STUDENT_FUNCTIONS(NAME_OF)};

/* Calls that go to the harness, unless the student has defined the function. */
static const char *const intercepted[][2] = {
    {"sbrk", "harness_sbrk"},     {"brk", "harness_brk"},       {"mmap", "harness_mmap"},
    {"mmap64", "harness_mmap64"}, {"munmap", "harness_munmap"}, {"mremap", "harness_mremap"},
};

/* What earlier editions of the mem.h course call these functions. */
static const char *const older_names[][2] = {
    {"get_memory_adr", "mem_space_get_addr"}, {"get_memory_size", "mem_space_get_size"},
    {"mem_fit", "mem_set_fit_handler"},       {"mem_fit_first", "mem_first_fit"},
    {"mem_fit_best", "mem_best_fit"},         {"mem_fit_worst", "mem_worst_fit"},
};

bool tool_run(struct words line, const char *output)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (output != NULL) {
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output,
                                         O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    }
    pid_t child = 0;
    int error = posix_spawnp(&child, line.list[0], &actions, NULL, line.list, environ);
    if (error != 0)
        give_up(STATUS_CANNOT_RUN, _("cannot run %s: %s"), line.list[0], strerror(error));
    posix_spawn_file_actions_destroy(&actions);
    free(line.list);
    int status = 0;
    return waitpid(child, &status, 0) == child && status == 0;
}

/* Each name stands between two newlines. */
char *symbols_read(const char *object)
{
    char *listing = formatted("%s.names", object);
    struct words command = {0};
    WORDS_ADD(&command, "readelf", "--syms", "--wide", object);
    FILE *file = tool_run(command, listing) ? fopen(listing, "re") : NULL;
    if (file == NULL)
        give_up(STATUS_CANNOT_RUN, _("readelf cannot list the symbols of %s"), object);
    char *names = NULL;
    size_t length = 0;
    FILE *list = open_memstream(&names, &length);
    fputc('\n', list);
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, file) > 0;)
        if (fnmatch("* FUNC +( )@(GLOBAL|WEAK) *", line, FNM_EXTMATCH) == 0 &&
            strstr(line, " UND ") == NULL)
            fputs(strrchr(line, ' ') + 1, list);
    fclose(list);
    fclose(file);
    free(line);
    free(listing);
    return names;
}

static bool is_listed(const char *name, const char *names)
{
    char *line = formatted("\n%s\n", name);
    bool found = strstr(names, line) != NULL;
    free(line);
    return found;
}

/* What the student's code calls that function, or NULL if it has none. */
static const char *their_name(const char *name, const char *names)
{
    if (is_listed(name, names))
        return name;
    for (size_t i = 0; i < COUNT_OF(older_names); i++)
        if (strcmp(older_names[i][1], name) == 0 && is_listed(older_names[i][0], names))
            return older_names[i][0];
    return NULL;
}

bool symbols_define(const char *symbols, const char *function)
{
    return their_name(function, symbols) != NULL;
}

bool symbols_rename(const char *symbols, const char *object)
{
    struct words command = {0};
    static const char keep_theirs[] = "--keep-global-symbol=" STUDENT_PREFIX "*";
    WORDS_ADD(&command, "objcopy", "--wildcard", keep_theirs, object);
    for (size_t i = 0; i < COUNT_OF(student_functions); i++) {
        const char *name = their_name(student_functions[i], symbols);
        if (name != NULL)
            WORDS_ADD(&command, formatted("--redefine-sym=%s=" STUDENT_PREFIX "%s", name,
                                          student_functions[i]));
    }
    for (size_t i = 0; i < COUNT_OF(intercepted); i++)
        WORDS_ADD(&command,
                  formatted("--redefine-sym=%s=%s", intercepted[i][0], intercepted[i][1]));
    return tool_run(command, NULL);
}
