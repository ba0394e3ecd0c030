/* clang takes a `const` integer for a constant, as in `const int N = 26; node *table[N];`. When gcc
 * makes the code in its place, it has to do the same. If the driver asks for that, the name of such
 * a variable stands for its value from then on. Its address can then no longer be taken. */
#include "compiler/steps.h"

static void fold_constant(void *event_data, void *)
{
    tree declaration = static_cast<tree>(event_data);
    if (!VAR_P(declaration) || !TREE_READONLY(declaration) || TREE_THIS_VOLATILE(declaration) ||
        !INTEGRAL_TYPE_P(TREE_TYPE(declaration)) || DECL_NAME(declaration) == NULL_TREE ||
        DECL_INITIAL(declaration) == NULL_TREE)
        return;
    tree value = DECL_INITIAL(declaration);
    STRIP_NOPS(value);
    if (TREE_CODE(value) != INTEGER_CST)
        return;
    /* As an enumerator is declared. While its type is in error, gcc lets it hide the variable in
     * the same scope, and says nothing. */
    tree constant = build_decl(DECL_SOURCE_LOCATION(declaration), CONST_DECL,
                               DECL_NAME(declaration), error_mark_node);
    lang_hooks.decls.pushdecl(constant);
    TREE_TYPE(constant) = TYPE_MAIN_VARIANT(TREE_TYPE(declaration));
    DECL_INITIAL(constant) = fold_convert(TREE_TYPE(constant), value);
}

void constants_start(const plugin_name_args *plugin)
{
    if (lang_GNU_C() && plugin->argc > 0 && strcmp(plugin->argv[0].key, "fold-constants") == 0)
        register_callback(plugin->base_name, PLUGIN_FINISH_DECL, fold_constant, nullptr);
}
