#include "cli/cc/compiler.h"

#include "cli/cc/subprocess.h"
#include "cli/complain.h"
#include "cli/program.h"

#include <stdlib.h>
#include <string.h>

#define GCC_VERSION "\ngcc version "

bool compiler_is_for_cxx(const char *name)
{
    return strstr(basename(name), "++") != NULL;
}

const char *compiler_cxx_twin(const char *name)
{
    static const char *const twins[][2] = {{"clang", "clang++"}, {"gcc", "g++"}, {"cc", "c++"}};
    for (size_t i = 0; i < COUNT_OF(twins) && !compiler_is_for_cxx(name); i++) {
        const char *at = strstr(basename(name), twins[i][0]);
        if (at != NULL)
            return formatted("%.*s%s%s", (int)(at - name), name, twins[i][1],
                             at + strlen(twins[i][0]));
    }
    return name;
}

/* Follows links, since cc may be either. */
static bool is_named_clang(const char *path)
{
    char *real = realpath(path, NULL);
    bool found = strstr(basename(path), "clang") || (real && strstr(basename(real), "clang"));
    free(real);
    return found;
}

struct compiler compiler_examine(const char *name)
{
    struct compiler compiler = {.name = name, .path = program_search(name)};
    compiler.is_clang = compiler.path != NULL && is_named_clang(compiler.path);
    if (compiler.path == NULL || compiler.is_clang)
        return compiler;
    /* Any other name proves nothing: it may be a wrapper, or gcc may have been updated. */
    char *said = NULL;
    subprocess_capture(compiler.path, (char *[]){(char *)name, "-v", NULL}, &said);
    const char *version = strstr(said, GCC_VERSION);
    compiler.description = said;
    compiler.is_clang = strstr(said, "clang version ") != NULL;
    compiler.gcc_version = version != NULL ? strtol(version + strlen(GCC_VERSION), NULL, 10) : 0;
    return compiler;
}
