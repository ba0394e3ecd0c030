#include "cli/cc/checks.h"

#include "arch/preserving.h"
#include "arch/shadow_layout.h"
#include "cli/complain.h"
#include "cli/home.h"

#include <stdio.h>

static void add_plugin(struct words *command, const char *plugin)
{
    WORDS_ADD(command, formatted("-fplugin=%s", plugin));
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
    /* The explainer finds code by this index. */
    WORDS_ADD(command, "-gdwarf-aranges");
}

void checks_add_defaults(struct words *command, const struct compiler *compiler)
{
    WORDS_ADD(command, "-g");
    /* An unset pointer then faults. */
    if (compiler->plugin == NULL &&
        (compiler->is_clang || compiler->gcc_version >= OLDEST_FULL_GCC))
        WORDS_ADD(command, "-ftrivial-auto-var-init=pattern");
}

void checks_add(struct words *command, const struct compiler *compiler)
{
    WORDS_ADD(command, "-fno-plt", "-isystem",
              formatted("%s/lib/heapguard/include", home_folder()));
    (compiler->is_clang ? add_clang_checks : add_gcc_checks)(command);
    if (compiler->plugin != NULL)
        add_plugin(command, compiler->plugin);
    else if (!compiler->is_clang)
        restrain_gcc(command);
}

static const struct check {
    enum { ALWAYS, WITH_PLUGIN, WITH_PLUGIN_OR_CLANG } when;
    const char *what;
} checks[] = {
    {ALWAYS, N_("heap blocks: overflow, underflow, use after free, wrong frees, leaks")},
    {ALWAYS, N_("locals, variable-length arrays and alloca: overflow, underflow")},
    {ALWAYS, N_("globals, statics and literals: overflow, underflow")},
    {ALWAYS, N_("use of a local after its block or its function has ended")},
    {ALWAYS, N_("new, new[] and malloc released by the wrong function")},
    {ALWAYS, N_("unset heap bytes given to the C library")},
    {ALWAYS, N_("misuse of C++ containers, at -O0")},
    {ALWAYS, N_("deadlocks, circles of lock orders, and misused locks")},
    {WITH_PLUGIN_OR_CLANG, N_("use of the address that `return local_array` gives")},
    {WITH_PLUGIN, N_("use of a variable-length array after its function has ended")},
    {WITH_PLUGIN, N_("overrun of a member or a row, and an index far outside its array")},
    {WITH_PLUGIN, N_("use of unset locals, and of unset heap bytes by the program itself")},
    {WITH_PLUGIN, N_("signed overflows, bad shifts, and arrays of length 0 or less")},
    {WITH_PLUGIN, N_("arguments of printf and scanf that do not fit the format")},
    {WITH_PLUGIN, N_("overrun of argv, of a thread-local or common array, and by cin >>")},
    {WITH_PLUGIN, N_("data races, in files that include a header for threads")},
    {WITH_PLUGIN, N_("the line that lost a leaked block, in code built without -O")},
};

void checks_list(const struct compiler *compiler)
{
    bool has_plugin = compiler->plugin != NULL;
    printf(has_plugin ? _("With %s and the plugin:\n") : _("With %s and no plugin:\n"),
           compiler->name);
    for (const struct check *check = checks; check < checks + COUNT_OF(checks); check++) {
        bool on = has_plugin || check->when == ALWAYS ||
                  (check->when == WITH_PLUGIN_OR_CLANG && compiler->is_clang);
        printf(on ? _("  on   %s\n") : _("  off  %s\n"), _(check->what));
    }
}
