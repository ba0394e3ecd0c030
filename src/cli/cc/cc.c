/* Runs the compiler with the flags that make code call the library at each load and store. */
#include "cli/cc/line.h"
#include "cli/commands.h"
#include "cli/complain.h"
#include "cli/flags.h"
#include "cli/home.h"
#include "cli/program.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "Usage: heapguard cc [COMPILER ARGUMENT]...\n"
    "Compiles and links as gcc does, but so that every load and store of the heap is checked.\n"
    "The program then runs by itself, and reads its options from HEAPGUARD_OPTIONS.\n"
    "\n"
    "  heapguard cc program.c -o program\n"
    "  make CC=\"heapguard cc\"\n"
    "\n"
    "HEAPGUARD_CC names another compiler, as does a CC that is plainly a gcc or a clang.\n";

/* A compiler would drop these calls, or turn them into unchecked loads and stores. Plain
 * -fno-builtin would also silence its warnings about printf and scanf, and make fabs need -lm. */
static const char *const kept_calls[] = {
    "malloc",    "calloc",  "realloc",     "free",    "aligned_alloc", "posix_memalign", "memalign",
    "strdup",    "strndup", "bcmp",        "bcopy",   "bzero",         "memchr",         "memcmp",
    "memcpy",    "memmove", "mempcpy",     "memset",  "memccpy",       "index",          "rindex",
    "stpcpy",    "stpncpy", "strcasecmp",  "strcat",  "strchr",        "strcmp",         "strcpy",
    "strcspn",   "strlen",  "strncasecmp", "strncat", "strncmp",       "strncpy",        "strnlen",
    "strpbrk",   "strrchr", "strspn",      "strstr",  "sprintf",       "snprintf",       "vsprintf",
    "vsnprintf", "wcslen",  "wmemcpy",
};

#define ADD(words, ...) add_all(words, (const char *const[]){__VA_ARGS__, NULL})

static void add_all(struct words *words, const char *const *more)
{
    for (; more != NULL && *more != NULL; more++)
        words_add(words, *more);
}

/* CC is often this very command. */
static const char *chosen_compiler(void)
{
    const char *ours = getenv("HEAPGUARD_CC");
    const char *usual = getenv("CC");
    if (ours != NULL && ours[0] != '\0')
        return ours;
    if (usual != NULL && strchr(usual, ' ') == NULL &&
        fnmatch("?(*-)@(gcc|clang)?(-[0-9]*)", basename(usual), FNM_EXTMATCH) == 0)
        return usual;
    return "gcc";
}

/* Follows links, since cc may be either. */
static bool is_clang(const char *path)
{
    char *real = realpath(path, NULL);
    bool found = strstr(basename(path), "clang") || (real && strstr(basename(real), "clang"));
    free(real);
    return found;
}

static void add_gcc_checks(struct words *command)
{
    ADD(command, "--param=asan-instrumentation-with-call-threshold=0", "--param=asan-stack=0",
        "--param=asan-globals=0");
    /* Each of these may load a member that the source does not, and that was never written. */
    ADD(command, "-fno-tree-sra", "-fno-ipa-sra", "-fno-hoist-adjacent-loads", "-fno-tree-loop-im");
    /* Functions and branches that were merged have one line between them. */
    ADD(command, "-fno-ipa-icf", "-fno-tree-tail-merge", "-fno-crossjumping");
}

static void add_clang_checks(struct words *command)
{
    ADD(command, "-mllvm", "-asan-instrumentation-with-call-threshold=0", "-mllvm", "-asan-stack=0",
        "-mllvm", "-asan-globals=0");
    /* Unlike gcc, it can be told to check a store that follows a load of the same address. */
    ADD(command, "-mllvm", "-asan-opt-same-temp=0");
    /* A step that only links or only preprocesses needs few of our flags. */
    ADD(command, "-Qunused-arguments");
    /* The symbolizer finds code by this index. */
    ADD(command, "-gdwarf-aranges");
}

static void add_checks(struct words *command, bool clang)
{
    ADD(command, "-fsanitize=kernel-address", "-fsanitize-recover=kernel-address", "-fno-plt",
        "-fno-omit-frame-pointer", "-fno-optimize-sibling-calls", "-U__SANITIZE_ADDRESS__",
        "-idirafter", formatted("%s/include", home_folder()));
    for (size_t i = 0; i < COUNT_OF(kept_calls); i++)
        ADD(command, formatted("-fno-builtin-%s", kept_calls[i]));
    (clang ? add_clang_checks : add_gcc_checks)(command);
}

/* Before the user's libraries, so that ours is searched before an explicit -lc. */
static void add_library(struct words *command)
{
    const char *folder = home_libraries(":$");
    ADD(command, "-Wl,--push-state,--no-as-needed,-Bdynamic", "-Xlinker",
        formatted("%s/" LIBRARY_FILE, folder), "-Wl,--pop-state", "-Xlinker", "-rpath", "-Xlinker",
        folder);
    ADD(command, "-Xlinker", formatted("%s/heapguard/checks.o", folder));
}

int command_cc(int argc, char **argv)
{
    if (argc == 2 && flag_is_help(argv[1]))
        return fputs(usage, stdout) < 0;
    const char *compiler = chosen_compiler();
    char *path = program_search(compiler);
    if (path == NULL)
        give_up(STATUS_NOT_FOUND, "%s: command not found. HEAPGUARD_CC can name another compiler",
                compiler);
    struct compiler_line line = compiler_line_read(argv + 1);
    bool links = line.has_input && !line.stops_early;
    if (links && line.is_32_bit)
        give_up(STATUS_CANNOT_RUN, "32-bit programs cannot be checked. Build it without -m32");

    /* -g goes first, so that -g3 holds; the checks go last, so that nothing undoes them. */
    struct words command = {0};
    ADD(&command, compiler, "-g");
    if (links)
        add_library(&command);
    add_all(&command, (const char *const *)line.kept.list);
    if (!line.lacks_operand)
        add_checks(&command, is_clang(path));
    execv(path, command.list);
    give_up(errno == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN, "%s: %s", compiler,
            strerror(errno));
}
