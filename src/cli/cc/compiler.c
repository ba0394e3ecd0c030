#include "cli/cc/compiler.h"

#include "cli/complain.h"
#include "cli/home.h"
#include "cli/program.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define GCC_VERSION "\ngcc version "

static const char *setting(const char *variable)
{
    const char *value = getenv(variable);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

/* CC and CXX are often this very command. */
static const char *plain_compiler(const char *variable, const char *pattern, const char *otherwise)
{
    const char *name = setting(variable);
    return name && !strchr(name, ' ') && fnmatch(pattern, basename(name), FNM_EXTMATCH) == 0
               ? name
               : otherwise;
}

/* From gcc-13 to g++-13, and from clang to clang++. */
static const char *cxx_twin(const char *name)
{
    static const char *const twins[][2] = {{"clang", "clang++"}, {"gcc", "g++"}, {"cc", "c++"}};
    for (size_t i = 0; i < COUNT_OF(twins) && strstr(basename(name), "++") == NULL; i++) {
        const char *at = strstr(basename(name), twins[i][0]);
        if (at != NULL)
            return formatted("%.*s%s%s", (int)(at - name), name, twins[i][1],
                             at + strlen(twins[i][0]));
    }
    return name;
}

static const char *chosen_name(enum language language)
{
    const char *ours = setting("HEAPGUARD_CC");
    if (language == LANGUAGE_C)
        return ours ? ours : plain_compiler("CC", "?(*-)@(gcc|clang)?(-[0-9]*)", "gcc");
    return ours ? cxx_twin(ours) : plain_compiler("CXX", "?(*-)@(g|clang)++?(-[0-9]*)", "g++");
}

/* Follows links, since cc may be either. */
static bool is_named_clang(const char *path)
{
    char *real = realpath(path, NULL);
    bool found = strstr(basename(path), "clang") || (real && strstr(basename(real), "clang"));
    free(real);
    return found;
}

/* Closes the file. Gives NULL for no file, or an empty one. */
static char *whole_text(FILE *file)
{
    char *text = NULL;
    size_t capacity = 0;
    if (file == NULL)
        return NULL;
    if (getdelim(&text, &capacity, '\0', file) <= 0) {
        free(text);
        text = NULL;
    }
    fclose(file);
    return text;
}

/* What `gcc -v` says. A name proves nothing: it may be a wrapper, or gcc may have been upgraded. */
static char *self_description(const struct compiler *compiler)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return NULL;
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        setenv("LC_ALL", "C", true);
        execl(compiler->path, compiler->name, "-v", (char *)NULL);
        _exit(STATUS_CANNOT_RUN);
    }
    close(ends[1]);
    char *text = whole_text(fdopen(ends[0], "r"));
    if (child > 0)
        waitpid(child, NULL, 0);
    return text;
}

/* plugin.fits has the lines of that text by which the plugin's own gcc is known. */
static enum plugin_state plugin_state_for(const char *description)
{
    char *lines = whole_text(fopen(formatted("%s/lib/heapguard/plugin.fits", home_folder()), "r"));
    if (lines == NULL || access(formatted("%s/lib/" PLUGIN_FILE, home_folder()), R_OK) != 0)
        return PLUGIN_NOT_BUILT;
    char *rest = NULL;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        if (strstr(description, formatted("\n%s\n", line)) == NULL)
            return PLUGIN_MISFITS;
    return PLUGIN_FITS;
}

struct compiler compiler_find(enum language language)
{
    struct compiler compiler = {.name = chosen_name(language), .plugin = PLUGIN_NEEDS_GCC};
    compiler.path = program_search(compiler.name);
    if (compiler.path == NULL)
        give_up(STATUS_NOT_FOUND, "%s: command not found. HEAPGUARD_CC can name another compiler",
                compiler.name);
    compiler.is_clang = is_named_clang(compiler.path);
    char *description = compiler.is_clang ? NULL : self_description(&compiler);
    if (description == NULL)
        return compiler;
    compiler.is_clang = strstr(description, "clang version ") != NULL;
    const char *version = strstr(description, GCC_VERSION);
    if (version != NULL) {
        compiler.gcc_version = strtol(version + strlen(GCC_VERSION), NULL, 10);
        compiler.plugin = plugin_state_for(description);
    }
    free(description);
    return compiler;
}
