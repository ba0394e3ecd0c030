/* gcc would drop some calls of the C library, or turn them into others, and the library's checks
 * would go with them. -fno-builtin prevents that, but changes what compiles. So the functions stay
 * built in until the source has been read. */
#include "compiler/emit/emit.h"
#include "compiler/steps.h"
#include "protocol/libc.h"

static auto_vec<tree> builtins;

void builtins_notice(tree declaration)
{
    if (TREE_CODE(declaration) != FUNCTION_DECL || !fndecl_built_in_p(declaration))
        return;
    const libc_function *function = libc_find(name_of(declaration));
    /* gcov has to recognise an exec, to save its counts first. */
    if (function != nullptr && function->wrapped && !startswith(function->name, "exec"))
        builtins.safe_push(keep(declaration));
}

void builtins_hide()
{
    for (tree function : builtins)
        set_decl_built_in_function(function, NOT_BUILT_IN, 0);
}
