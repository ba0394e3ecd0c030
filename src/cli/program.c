#include "cli/program.h"

#include "cli/complain.h"
#include "cli/executable.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The kernel's own limits on scripts. */
enum { FIRST_LINE_BYTES = 256, NESTED_SCRIPTS = 5 };

static const char *const refusals[] = {
    [LINKAGE_NOT_A_PROGRAM] =
        N_("%s is not a whole program: it is an object file, a library, or damaged"),
    [LINKAGE_FOREIGN] =
        N_("%s was built for another architecture. Rebuild it on this machine, without -m32"),
    [LINKAGE_OTHER_LIBC] =
        N_("%s uses musl, and heapguard needs glibc. Rebuild it with gcc or clang"),
    [LINKAGE_STATIC] =
        N_("%s is statically linked, so its malloc cannot be replaced. Rebuild it without -static"),
};

static bool can_run(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) && access(path, X_OK) == 0;
}

char *program_search(const char *name)
{
    if (strchr(name, '/') != NULL)
        return formatted("%s", name);
    const char *folder = getenv("PATH");
    if (folder == NULL)
        folder = "/bin:/usr/bin";
    char *first = NULL;
    for (bool more = name[0] != '\0'; more; more = *folder++ != '\0') {
        int length = (int)strcspn(folder, ":");
        char *path = formatted("%.*s%s/%s", length, folder, length == 0 ? "." : "", name);
        if (can_run(path)) {
            free(first);
            return path;
        }
        if (first == NULL && access(path, F_OK) == 0)
            first = path;
        else
            free(path);
        folder += length;
    }
    return first;
}

/* These give the refusal, or NULL. The loader ignores LD_PRELOAD in a program that gains rights. */
static char *check_privileges(const char *path, const char *title, const struct stat *file)
{
    if (file->st_mode & S_ISUID && file->st_uid != getuid())
        return formatted(
            _("%s is set-uid, so the loader would leave heapguard out. Run a plain copy"), title);
    if (file->st_mode & S_ISGID && file->st_mode & S_IXGRP && file->st_gid != getgid())
        return formatted(
            _("%s is set-gid, so the loader would leave heapguard out. Run a plain copy"), title);
    if (getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0)
        return formatted(_("%s has file capabilities, so the loader would leave heapguard out. Run "
                           "a plain copy"),
                         title);
    return NULL;
}

static char *check_file(struct program *program, const char *path, const char *title,
                        struct stat *file)
{
    if (stat(path, file) != 0) {
        if (errno == ENOENT || errno == ENOTDIR)
            program->status = STATUS_NOT_FOUND;
        return formatted(strchr(path, '\r') != NULL
                             ? _("%s: %s. Save the script with Unix line endings")
                             : "%s: %s",
                         title, strerror(errno));
    }
    if (S_ISDIR(file->st_mode))
        return formatted(_("%s is a directory"), title);
    if (can_run(path))
        return NULL;
    return formatted(strcmp(strrchr(path, '.') ?: "", ".c") == 0
                         ? _("%s is not executable: permission denied. Compile it with cc -g, and "
                             "run the program that that makes")
                         : _("%s is not executable: permission denied"),
                     title);
}

static char *check_binary(struct program *program, int descriptor, const char *path,
                          const char *title, const struct stat *file)
{
    struct executable found = executable_examine(descriptor);
    if (found.linkage < COUNT_OF(refusals) && refusals[found.linkage] != NULL)
        return formatted(_(refusals[found.linkage]), title);
    if (found.linkage == LINKAGE_SANITIZED)
        return formatted(_("%s was built with %c%sSanitizer, which has a malloc of its own. "
                           "Rebuild it without -fsanitize=%s"),
                         title, found.sanitizer[0] - 'a' + 'A', found.sanitizer + 1,
                         found.sanitizer);
    if (found.linkage == LINKAGE_OWN_MALLOC)
        complain(_("warning: %s defines its own malloc, whose blocks cannot be checked"), title);
    program->holds_library = found.linkage == LINKAGE_HEAPGUARD;
    return check_privileges(path, title, file);
}

/* What really runs a script whose first line, after "#!", is `line`. */
static char *interpreter_in(char *line)
{
    char *rest = NULL;
    line[strcspn(line, "\n")] = '\0';
    const char *first = strtok_r(line, " \t", &rest);
    if (first == NULL)
        return NULL;
    const char *second = strtok_r(NULL, " \t", &rest);
    bool by_env = strcmp(basename(first), "env") == 0 && second != NULL;
    char *named = by_env ? program_search(second) : NULL;
    return named != NULL ? named : formatted("%s", first);
}

static char *check(struct program *program, const char *path, const char *title, int depth)
{
    struct stat file;
    char *refusal = check_file(program, path, title, &file);
    if (refusal != NULL)
        return refusal;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        complain(_("warning: %s cannot be read, so I cannot tell whether it will be checked"),
                 title);
        return NULL;
    }
    char start[FIRST_LINE_BYTES + 1] = "";
    bool is_binary =
        read(descriptor, start, FIRST_LINE_BYTES) >= SELFMAG && memcmp(start, ELFMAG, SELFMAG) == 0;
    if (is_binary)
        refusal = check_binary(program, descriptor, path, title, &file);
    close(descriptor);

    char *interpreter = start[0] == '#' && start[1] == '!' ? interpreter_in(start + 2) : NULL;
    if (interpreter != NULL && depth < NESTED_SCRIPTS) {
        char *its_title =
            formatted(_("%s (the interpreter of %s)"), interpreter, program->words[0]);
        refusal = check(program, interpreter, its_title, depth + 1);
        free(its_title);
    } else if (!is_binary &&
               memchr(start, '\0', min_size((size_t)file.st_size, FIRST_LINE_BYTES))) {
        refusal = formatted(_("%s is neither a Linux program nor a script"), title);
    }
    free(interpreter);
    return refusal;
}

struct program program_examine(char **words)
{
    const char *name = words[0];
    struct program program = {words, program_search(name), .status = STATUS_NOT_FOUND};
    if (program.path == NULL && can_run(name)) {
        program.refusal = formatted(_("%s: command not found. Did you mean ./%s?"), name, name);
    } else if (program.path == NULL && access(name, F_OK) != 0) {
        program.refusal = formatted(_("%s: command not found"), name);
    } else {
        program.status = STATUS_CANNOT_RUN;
        program.refusal = check(&program, program.path != NULL ? program.path : name, name, 0);
    }
    return program;
}

struct program program_find(char **words)
{
    struct program program = program_examine(words);
    if (program.refusal != NULL)
        give_up(program.status, "%s", program.refusal);
    return program;
}
