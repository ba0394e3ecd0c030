#include "compiler/constants.h"

/* Only the C front end has it. It binds a name in the current scope, over any older binding. */
extern void c_bind(location_t, tree, bool) __attribute__((weak, visibility("default")));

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
    location_t where = DECL_SOURCE_LOCATION(declaration);
    tree type = TYPE_MAIN_VARIANT(TREE_TYPE(declaration));
    /* c_bind gives only a variable a local scope. Then it becomes what an enumerator is. */
    tree constant = build_decl(where, VAR_DECL, DECL_NAME(declaration), type);
    c_bind(where, constant, false);
    TREE_SET_CODE(constant, CONST_DECL);
    DECL_INITIAL(constant) = fold_convert(type, value);
}

void constants_start(const plugin_name_args *plugin)
{
    if (c_bind != nullptr && plugin->argc > 0 && strcmp(plugin->argv[0].key, "fold-constants") == 0)
        register_callback(plugin->base_name, PLUGIN_FINISH_DECL, fold_constant, nullptr);
}
