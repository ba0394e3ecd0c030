#include "compiler/warnings_pass.h"

#include "compiler/gcc.h"
#include "compiler/options.h"

#include <sys/mman.h>
#include <sys/wait.h>

bool in_warnings_pass;
static pid_t child;
static int transcript; /* the child's stderr */

bool warnings_pass_needs_machine_code()
{
    for (gimple *statement : statements()) {
        tree callee = callee_of(statement);
        if (callee != NULL_TREE && lookup_attribute("warning", DECL_ATTRIBUTES(callee)))
            return true;
    }
    return cfun->calls_setjmp || global_options_set.x_warn_frame_larger_than_size ||
           global_options_set.x_warn_stack_usage;
}

[[noreturn]] static void compile_for_warnings()
{
    in_warnings_pass = true;
    dup2(transcript, STDERR_FILENO);
    asm_out_file = fopen("/dev/null", "w");
    debug_hooks = &do_nothing_debug_hooks;
    write_symbols = NO_DEBUG;
    debug_info_level = DINFO_LEVEL_NONE;
    flag_test_coverage = profile_arc_flag = flag_stack_usage = flag_callgraph_info = false;
    options_make_plain();
    symtab->finalize_compilation_unit();
    bool failed = seen_error() || werrorcount > 0;
    diagnostic_finish(global_dc);
    fflush(nullptr);
    _exit(failed ? FATAL_EXIT_CODE : SUCCESS_EXIT_CODE);
}

static bool &warnings_are_off()
{
#if GCCPLUGIN_VERSION >= 14000
    return global_dc->m_inhibit_warnings;
#else
    return global_dc->dc_inhibit_warnings;
#endif
}

/* Without a child, the real compilation's warnings are better than none. */
void warnings_pass_start()
{
    if (warnings_are_off() || (transcript = memfd_create("warnings", MFD_CLOEXEC)) < 0)
        return;
    fflush(nullptr);
    child = fork();
    if (child == 0)
        compile_for_warnings();
    warnings_are_off() = child > 0;
}

void warnings_pass_finish()
{
    int status = 0;
    /* After an error of the real compilation, the child could only say it again. */
    if (child <= 0 || (waitpid(child, &status, 0) < 0 && errno != ECHILD) || seen_error() ||
        !WIFEXITED(status) || WEXITSTATUS(status) == ICE_EXIT_CODE)
        return;
    char text[BUFSIZ];
    lseek(transcript, 0, SEEK_SET);
    for (ssize_t length; (length = read(transcript, text, sizeof text)) > 0;)
        fwrite(text, 1, length, stderr);
    /* All that gcc has left to do is to end the diagnostics. The child has done that, and in JSON
     * or SARIF, its document holds the parser's too. */
    exit(WEXITSTATUS(status));
}
