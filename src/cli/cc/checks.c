#include "cli/cc/checks.h"

#include "arch/preserving.h"
#include "arch/shadow_layout.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <stdio.h>

/* The first with .DEFERRED_INIT, which the plugin needs, and with the flag that makes it. */
enum { OLDEST_FULL_GCC = 12 };

static void add_plugin(struct words *command)
{
    WORDS_ADD(command, formatted("-fplugin=%s/lib/" PLUGIN_FILE, home_folder()));
#ifdef PRESERVING_FLAG
    WORDS_ADD(command, PRESERVING_FLAG);
#endif
    /* The parser would work out both sides of `found && best > 0`, though `best` may be unset. */
    WORDS_ADD(command, "--param=logical-op-non-short-circuit=0");
}

/* The kernel's sanitizer is the same pass, but brings no run-time library of its own. */
static void add_gcc_checks(struct words *command)
{
    WORDS_ADD(command, "-fsanitize=kernel-address", "-fsanitize-recover=kernel-address",
              formatted("-fasan-shadow-offset=%#llx", (unsigned long long)SHADOW_OFFSET),
              "-fsanitize-address-use-after-scope", "--param=asan-stack=1",
              "--param=asan-globals=1", "--param=asan-instrument-allocas=1",
              "--param=asan-use-after-return=1",
              "--param=asan-instrumentation-with-call-threshold=7000", "-U__SANITIZE_ADDRESS__");
}

/* The plugin turns these off by itself, once it has let gcc give its warnings. */
static void restrain_gcc(struct words *command)
{
    /* Functions and branches that were merged have one line between them. */
    WORDS_ADD(command, "-fno-ipa-icf", "-fno-tree-tail-merge", "-fno-crossjumping");
    /* A frame is known by its function's start, so a function has to stay in one piece. */
    WORDS_ADD(command, "-fno-reorder-blocks-and-partition");
    /* A static pointer that nobody reads still keeps its block from being a leak. */
    WORDS_ADD(command, "-fno-ipa-reference-addressable");
    /* It would turn a bad access into a bare trap, and a local's address into NULL. */
    WORDS_ADD(command, "-fno-isolate-erroneous-paths-dereference");
}

/* -Xclang keeps the sanitizer from clang's driver, which would link its run-time library. */
static void add_clang_checks(struct words *command)
{
    WORDS_ADD(command, "-Xclang", "-fsanitize=address", "-Xclang", "-fsanitize-recover=address",
              "-Xclang", "-fsanitize-address-use-after-scope", "-mllvm",
              formatted("-asan-mapping-offset=%llu", (unsigned long long)SHADOW_OFFSET));
    /* A store has to be seen even after a load of the same address. */
    WORDS_ADD(command, "-mllvm", "-asan-opt-same-temp=0");
    /* A step that only links or only preprocesses needs few of our flags. */
    WORDS_ADD(command, "-Qunused-arguments");
    /* The explainer finds code by this index. */
    WORDS_ADD(command, "-gdwarf-aranges");
}

void checks_add_defaults(struct words *command, const struct compiler *compiler)
{
    WORDS_ADD(command, "-g");
    /* An unset pointer then faults. */
    if (compiler->plugin != PLUGIN_FITS &&
        (compiler->is_clang || compiler->gcc_version >= OLDEST_FULL_GCC))
        WORDS_ADD(command, "-ftrivial-auto-var-init=pattern");
}

void checks_add(struct words *command, const struct compiler *compiler)
{
    WORDS_ADD(command, "-fno-plt", "-idirafter", formatted("%s/include", home_folder()),
              "-idirafter", formatted("%s/include/heapguard", home_folder()));
    (compiler->is_clang ? add_clang_checks : add_gcc_checks)(command);
    if (compiler->plugin == PLUGIN_FITS)
        add_plugin(command);
    else if (!compiler->is_clang)
        restrain_gcc(command);
}

static const struct check {
    enum { ALWAYS, WITH_PLUGIN, WITH_PLUGIN_OR_CLANG } when;
    const char *what;
} checks[] = {
    {ALWAYS, "heap blocks: overflow, underflow, use after free, wrong frees, leaks"},
    {ALWAYS, "locals, variable-length arrays and alloca: overflow, underflow"},
    {ALWAYS, "globals, statics and literals: overflow, underflow"},
    {ALWAYS, "use of a local after its block or its function has ended"},
    {ALWAYS, "new, new[] and malloc released by the wrong function"},
    {ALWAYS, "unset heap bytes given to the C library"},
    {WITH_PLUGIN_OR_CLANG, "use of the address that `return local_array` gives"},
    {WITH_PLUGIN, "use of a variable-length array after its function has ended"},
    {WITH_PLUGIN, "overrun of a member or a row, and an index far outside its array"},
    {WITH_PLUGIN, "use of unset locals, and of unset heap bytes by the program itself"},
};

static void explain_missing_plugin(const struct compiler *compiler)
{
    puts("\nThe checks that are off need heapguard's plugin for gcc.");
    if (compiler->plugin == PLUGIN_NEEDS_GCC || compiler->gcc_version < OLDEST_FULL_GCC) {
        printf("It works with gcc %d or later, and %s is not that. To get them, name such a gcc:\n"
               "    export HEAPGUARD_CC=gcc\n",
               OLDEST_FULL_GCC, compiler->name);
        return;
    }
    puts(compiler->plugin == PLUGIN_NOT_BUILT
             ? "This heapguard was built without it."
             : "The plugin was built for another version of gcc, and fits only that one.");
    printf("To get them, run this in heapguard's source folder, and install it again if you had:\n"
           "    sudo apt-get install g++-%1$ld gcc-%1$ld-plugin-dev\n"
           "    make PLUGIN_GCC=gcc-%1$ld CXX=g++-%1$ld\n",
           compiler->gcc_version);
}

void checks_list(const struct compiler *compiler)
{
    bool has_plugin = compiler->plugin == PLUGIN_FITS;
    printf("With %s and %s plugin:\n", compiler->name, has_plugin ? "the" : "no");
    for (const struct check *check = checks; check < checks + COUNT_OF(checks); check++) {
        bool on = has_plugin || check->when == ALWAYS ||
                  (check->when == WITH_PLUGIN_OR_CLANG && compiler->is_clang);
        printf("  %-4s %s\n", on ? "on" : "off", check->what);
    }
    if (!has_plugin)
        explain_missing_plugin(compiler);
}
