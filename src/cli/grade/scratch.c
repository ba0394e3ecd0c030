#include "cli/grade/scratch.h"

#include "cli/complain.h"
#include "cli/folders.h"
#include "cli/grade/submission.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEEPEST_WRAPPING = 4 };

static json_t *runs;

static void keep_run(json_t *lines, double seconds)
{
    json_array_append_new(runs, json_pack("[of]", lines, seconds));
}

int scratch_is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "__MACOSX") != 0;
}

/* The one folder that this holds, if beside that there is only the archive or a note. From malloc.
 */
static char *wrapped_folder(const char *folder)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, scratch_is_visible, NULL);
    char *only = NULL;
    size_t parts = 0;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *path = formatted("%s/%s", folder, name);
        struct stat status;
        bool is_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
        parts += is_folder || fnmatch("@(readme*|!(cmakelists).txt|*.@(zip|tar|tgz|gz|bz2|xz|7z|"
                                      "rar|md|pdf|htm|html|doc|docx|odt|ini|db))",
                                      name, FNM_EXTMATCH | FNM_CASEFOLD) != 0;
        if (is_folder && only == NULL)
            only = path;
        else
            free(path);
        free(entries[i]);
    }
    free(entries);
    if (parts == 1)
        return only;
    free(only);
    return NULL;
}

static bool is_in_submission(const char *program)
{
    return program[0] != '/' && strchr(program, '/') != NULL && strstr(program, "..") == NULL;
}

/* Builds in that folder, and stays there. Tells whether there is then a program to test. */
static bool build_in(const struct course_assignment *assignment, const char *folder, char **log)
{
    const char *program = assignment->command[0];
    if (chdir(folder) != 0 || setenv("PWD", folder, 1) != 0)
        return false;
    /* A rule with no prerequisites would keep the program that was handed in. */
    if (assignment->build != NULL && is_in_submission(program) && file_is_binary(program))
        unlink(program);
    char *failure = submission_build(assignment);
    /* Of several builds that fail, the one that got furthest says most. */
    if (failure != NULL && strlen(failure) >= strlen(*log ?: "")) {
        free(*log);
        *log = failure;
        return false;
    }
    bool built = failure == NULL;
    free(failure);
    return built && (!is_in_submission(program) || access(program, F_OK) == 0);
}

/* A lone folder is mostly an archive's, but may be the submission's own, such as src. */
static bool build_within(const struct course_assignment *assignment, const char *folder, int depth,
                         char **log)
{
    char *inner = depth < DEEPEST_WRAPPING ? wrapped_folder(folder) : NULL;
    bool built = inner != NULL && build_within(assignment, inner, depth + 1, log);
    free(inner);
    return built || build_in(assignment, folder, log);
}

/* The copy will be gone when someone opens a file that a finding names. */
static void name_originals(json_t *value, const char *copy, const char *original)
{
    const char *string = json_string_value(value), *key = NULL;
    if (string != NULL && starts_with(string, copy)) {
        char *path = formatted("%s%s", original, string + strlen(copy));
        json_string_set(value, path);
        free(path);
    }
    json_t *member = NULL;
    json_object_foreach(value, key, member) name_originals(member, copy, original);
    for (size_t i = 0; i < json_array_size(value); i++)
        name_originals(json_array_get(value, i), copy, original);
}

json_t *scratch_refuse(const struct course_assignment *assignment, const char *reason)
{
    runs = json_array();
    submission_refuse(assignment, "unchecked", reason, "", keep_run);
    return runs;
}

json_t *scratch_grade(const struct course_assignment *assignment, const char *name,
                      const char *scratch)
{
    char *given = formatted("%s/%s", assignment->class, name), *original = realpath(given, NULL);
    char *home = realpath(scratch, NULL), *copy = formatted("%s/submission", home ?: scratch);
    char *log = NULL, *problem = folder_copy(given, copy);
    runs = json_array();
    if (problem != NULL)
        submission_refuse(assignment, "unchecked", problem, "", keep_run);
    else if (build_within(assignment, copy, 0, &log) || log == NULL)
        submission_test(assignment, keep_run);
    else
        submission_refuse(assignment, "failed", _("the build failed"), log, keep_run);
    name_originals(runs, copy, original ?: given);
    char *strings[] = {given, original, home, copy, log, problem};
    for (size_t i = 0; i < COUNT_OF(strings); i++)
        free(strings[i]);
    return runs;
}
