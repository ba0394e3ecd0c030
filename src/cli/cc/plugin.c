#include "cli/cc/plugin.h"

#include "cli/cc/subprocess.h"
#include "cli/cc/words.h"
#include "cli/complain.h"
#include "cli/home.h"
#include "cli/program.h"
#include "protocol/stamp.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* For this long a build that failed is not tried again, so that not every file waits for one. */
enum { FAILURE_SECONDS = 300 };

static char *text_of(const char *path)
{
    return read_all(open(path, O_RDONLY | O_CLOEXEC));
}

/* NULL if there is no cache. */
static char *cached(const char *prefix, uint64_t key)
{
    const char *cache = home_cache_folder() ?: home_private_folder();
    return cache != NULL ? formatted("%s/%s-%016" PRIx64, cache, prefix, key) : NULL;
}

/* Compiles an empty file. */
static bool leaves_its_stamp(const struct compiler *gcc, const char *plugin)
{
    struct words command = {0};
    char *assembly = NULL;
    WORDS_ADD(&command, gcc->name, formatted("-fplugin=%s", plugin), "-w", "-S", "-o", "-", "-xc",
              "/dev/null");
    return subprocess_capture(gcc->path, command.list, &assembly) == 0 &&
           strstr(assembly, STAMP_ALL_CHECKS_ASSEMBLY) != NULL;
}

/* The trial takes a third as long as a small program does, so a success is remembered. */
static bool fits(const struct compiler *gcc, const char *plugin)
{
    struct stat file;
    if (stat(plugin, &file) != 0)
        return false;
    char *marker =
        cached("fits", home_hash(formatted("%s %jd.%ld %s", plugin, (intmax_t)file.st_ctim.tv_sec,
                                           file.st_ctim.tv_nsec, gcc->description)));
    if (marker != NULL && access(marker, F_OK) == 0)
        return true;
    if (!leaves_its_stamp(gcc, plugin))
        return false;
    if (marker != NULL)
        close(creat(marker, S_IRUSR));
    return true;
}

static char *headers_of(const struct compiler *gcc)
{
    char *said = NULL;
    subprocess_capture(gcc->path, (char *[]){(char *)gcc->name, "-print-file-name=plugin", NULL},
                       &said);
    return formatted("%.*s/include", (int)strcspn(said, "\n"), said);
}

/* Any recent one can build it. The twin surely reads this gcc's headers. */
static const char *cxx_compiler_for(const struct compiler *gcc)
{
    const char *names[] = {compiler_cxx_twin(gcc->name), "g++", "clang++"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = compiler_is_for_cxx(names[i]) ? program_search(names[i]) : NULL;
        if (path != NULL && access(path, X_OK) == 0)
            return path;
    }
    return NULL;
}

struct recipe {
    const char *compiler, *headers, *source;
    const char *folder, *plugin, *log;
};

static bool failed_lately(const struct recipe *recipe)
{
    struct stat log;
    return stat(recipe->log, &log) == 0 && time(NULL) - log.st_mtime < FAILURE_SECONDS;
}

static void compile(const struct recipe *recipe)
{
    if (isatty(STDERR_FILENO))
        complain(_("note: the plugin has to be built for this gcc. That is done once, and takes "
                   "some seconds"));
    char *draft = formatted("%s.%d", recipe->plugin, getpid()), *said = NULL;
    struct words command = {0};
    /* As in mk/compiler.mk. */
    WORDS_ADD(&command, recipe->compiler, "-O1", "-w", "-std=gnu++17", "-fno-rtti",
              "-fno-exceptions", "-fPIC", "-fvisibility=hidden", "-shared", "-Wl,--as-needed",
              "-isystem", recipe->headers, recipe->source, "-o", draft);
    if (subprocess_capture(recipe->compiler, command.list, &said) == 0 &&
        rename(draft, recipe->plugin) == 0)
        return;
    unlink(draft);
    FILE *log = fopen(recipe->log, "we");
    if (log != NULL) {
        fputs(said, log);
        fclose(log);
    }
}

/* Under make -j, the first builds it and the others wait. */
static void build_once(const struct recipe *recipe)
{
    mkdir(recipe->folder, S_IRWXU);
    int lock = open(formatted("%s/lock", recipe->folder), O_RDWR | O_CREAT | O_CLOEXEC, S_IRWXU);
    if (lock < 0)
        return;
    flock(lock, LOCK_EX);
    if (access(recipe->plugin, F_OK) != 0 && !failed_lately(recipe))
        compile(recipe);
    close(lock);
}

const char *plugin_provide(struct compiler *gcc)
{
    char *installed = formatted("%s/lib/heapguard/plugin.so", home_folder());
    if (fits(gcc, installed)) {
        gcc->plugin = installed;
        return NULL;
    }
    struct recipe recipe = {.compiler = cxx_compiler_for(gcc),
                            .headers = headers_of(gcc),
                            .source = formatted("%s/lib/heapguard/plugin.cc", home_folder())};
    const char *version = text_of(formatted("%s/plugin-version.h", recipe.headers));
    const char *install =
        formatted("sudo apt-get install g++-%1$ld gcc-%1$ld-plugin-dev", gcc->gcc_version);
    if (version[0] == '\0' || recipe.compiler == NULL)
        return formatted(_("heapguard's plugin has to be built for this %s, which needs g++ and "
                           "gcc's plugin headers. To get all checks, run: %s"),
                         basename(gcc->name), install);
    recipe.folder = cached("plugin", home_hash(formatted("%s%s", version, text_of(recipe.source))));
    if (recipe.folder == NULL)
        return _("heapguard's plugin has to be built for this gcc, and there is no folder to keep "
                 "it in. To get all checks, set XDG_CACHE_HOME to a folder of your own");
    recipe.plugin = formatted("%s/plugin.so", recipe.folder);
    recipe.log = formatted("%s/errors", recipe.folder);
    if (access(recipe.plugin, F_OK) != 0)
        build_once(&recipe);
    if (access(recipe.plugin, F_OK) != 0)
        return formatted(_("heapguard's plugin could not be built for this %s. To see why, run: "
                           "cat %s"),
                         basename(gcc->name), recipe.log);
    if (!fits(gcc, recipe.plugin))
        return formatted(_("%s does not load the plugin that was built from its headers, which may "
                           "be those of another version. To get all checks, run: %s"),
                         basename(gcc->name), install);
    gcc->plugin = recipe.plugin;
    return NULL;
}
