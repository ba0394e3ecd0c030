#include "compiler/emit/libraries.h"

#include "protocol/libc.h"

bool is_system_function(tree callee)
{
    return callee != NULL_TREE && DECL_EXTERNAL(callee) &&
           (DECL_IN_SYSTEM_HEADER(callee) || DECL_IS_UNDECLARED_BUILTIN(callee) ||
            fndecl_built_in_p(callee));
}

static bool is_ours(tree callee)
{
    return startswith(name_of(callee), "__heapguard_") ||
           startswith(name_of(callee), "__link_this_with_heapguard");
}

bool is_library_call(const gimple *statement)
{
    return is_ours(callee_of(statement));
}

/* A number, a function, or constant text. */
static bool leads_to_nothing_writable(tree type)
{
    if (!POINTER_TYPE_P(type))
        return !AGGREGATE_TYPE_P(type);
    tree target = TREE_TYPE(type);
    return FUNC_OR_METHOD_TYPE_P(target) || (TYPE_READONLY(target) && INTEGRAL_TYPE_P(target));
}

static bool is_given_nothing_writable(tree callee)
{
    tree type = TREE_TYPE(callee);
    if (!prototype_p(type) || stdarg_p(type) || !leads_to_nothing_writable(TREE_TYPE(type)))
        return false;
    for (tree each = TYPE_ARG_TYPES(type); each != NULL_TREE; each = TREE_CHAIN(each))
        if (!leads_to_nothing_writable(TREE_VALUE(each)))
            return false;
    return true;
}

/* These get addresses only to check them, or write whole words. */
static bool is_part_of_the_compiler(tree callee)
{
    if (!fndecl_built_in_p(callee))
        return false;
    for (const char *prefix :
         {"__builtin_alloca", "alloca", "__builtin_va_", "__builtin_stack_", "__builtin_prefetch",
          "__builtin___asan_", "__builtin___ubsan_", "__atomic_", "__sync_"})
        if (startswith(name_of(callee), prefix))
            return true;
    return false;
}

bool writes_are_seen(tree callee)
{
    if (is_ours(callee) || is_part_of_the_compiler(callee) || DECL_IS_REPLACEABLE_OPERATOR(callee))
        return true;
    if (!is_system_function(callee))
        return false;
    int flags = flags_from_decl_or_type(callee);
    if (flags & (ECF_CONST | ECF_PURE | ECF_RETURNS_TWICE) || is_given_nothing_writable(callee))
        return true;
    /* After a longjmp, the marks of the frames that it left are stale. */
    return !(flags & ECF_NORETURN) && DECL_FILE_SCOPE_P(callee) &&
           libc_writes_are_seen(name_of(callee));
}
