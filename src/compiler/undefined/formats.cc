/* Tells the library the types of the arguments that follow a format. gcc soon forgets the casts
 * between pointers, so the types are noted while the source is read. */
#include "compiler/emit/emit.h"
#include "compiler/emit/records.h"
#include "compiler/steps.h"
#include "protocol/format_arguments.h"
#include "protocol/libc.h"

/* A list of types for each call; error_mark_node if two calls cannot be told apart. */
static hash_map<int_hash<uint64_t, 0, UINT64_MAX>, tree> *types_of_calls;

/* The instances of a template, and the forms of a constructor, share their places. */
static uint64_t key_of_call(location_t place, tree function)
{
    return uint64_t(get_pure_location(place)) << 28 ^ DECL_UID(function);
}

/* Which argument is the format, or -1. */
static int format_position(tree callee, bool *scans)
{
    if (callee == NULL_TREE || !DECL_EXTERNAL(callee) || !DECL_FILE_SCOPE_P(callee) ||
        name_of(callee)[0] == '_' || !stdarg_p(TREE_TYPE(callee)))
        return -1;
    const libc_function *function = libc_find(name_of(callee));
    if (function == nullptr ||
        !(DECL_IN_SYSTEM_HEADER(callee) || DECL_IS_UNDECLARED_BUILTIN(callee) ||
          lookup_attribute("format", TYPE_ATTRIBUTES(TREE_TYPE(callee)))))
        return -1;
    for (int i = 0; i < LIBC_MOST_ARGUMENTS; i++)
        if ((*scans = function->roles[i] == LIBC_SCAN_FORMAT) ||
            function->roles[i] == LIBC_PRINT_FORMAT)
            return i;
    return -1;
}

static tree type_as_written(tree argument)
{
    tree type = TREE_TYPE(argument);
    if (TREE_CODE(type) == REFERENCE_TYPE) /* as an object with a copy constructor is passed */
        return TREE_ADDRESSABLE(TREE_TYPE(type)) ? TREE_TYPE(type) : type;
    if (!CONVERT_EXPR_P(argument))
        return type;
    tree inner = TREE_TYPE(TREE_OPERAND(argument, 0));
    bool promoted = (type == integer_type_node && TREE_CODE(inner) == INTEGER_TYPE) ||
                    (type == double_type_node && SCALAR_FLOAT_TYPE_P(inner));
    return promoted && int_size_in_bytes(inner) < int_size_in_bytes(type) ? inner : type;
}

static tree notice_call(tree *node, int *, void *function)
{
    bool scans = false;
    int format =
        TREE_CODE(*node) == CALL_EXPR && EXPR_HAS_LOCATION(*node) && !CALL_EXPR_VA_ARG_PACK(*node)
            ? format_position(get_callee_fndecl(*node), &scans)
            : -1;
    if (format < 0)
        return NULL_TREE;
    tree types = NULL_TREE;
    for (int i = call_expr_nargs(*node) - 1; i > format; i--) {
        tree argument = CALL_EXPR_ARG(*node, i);
        tree maker = TREE_CODE(argument) == CALL_EXPR ? get_callee_fndecl(argument) : NULL_TREE;
        if (maker != NULL_TREE && fndecl_built_in_p(maker, BUILT_IN_VA_ARG_PACK))
            return NULL_TREE;
        types = tree_cons(NULL_TREE, type_as_written(argument), types);
    }
    if (types_of_calls == nullptr)
        types_of_calls = new hash_map<int_hash<uint64_t, 0, UINT64_MAX>, tree>;
    uint64_t key = key_of_call(EXPR_LOCATION(*node), static_cast<tree>(function));
    types_of_calls->put(key, types_of_calls->get(key) ? error_mark_node : keep(types));
    return NULL_TREE;
}

void formats_notice(tree function)
{
    walk_tree_without_duplicates(&DECL_SAVED_TREE(function), notice_call, function);
}

static rebuilt_type sort_of(tree type)
{
    type = TYPE_MAIN_VARIANT(strip_array_types(type));
    HOST_WIDE_INT size = COMPLETE_TYPE_P(type) ? int_size_in_bytes(type) : 0;
    type_sort sort = SORT_UNKNOWN;
    if (INTEGRAL_TYPE_P(type) && size <= 8)
        sort = TYPE_UNSIGNED(type) ? SORT_UNSIGNED : SORT_SIGNED;
    else if (type == float_type_node || type == double_type_node || type == long_double_type_node)
        sort = SORT_REAL;
    else if (TREE_CODE(type) == POINTER_TYPE)
        sort = SORT_POINTER;
    else if (RECORD_OR_UNION_TYPE_P(type) && (size > 16 || TREE_ADDRESSABLE(type)))
        return {SORT_OBJECT, 0};
    return {uint8_t(sort), uint8_t(sort != SORT_UNKNOWN ? size : 0)};
}

static void add_type_name(record &bytes, tree type)
{
    tree name = TYPE_NAME(type);
    if (name == NULL_TREE && TREE_CODE(type) == POINTER_TYPE) {
        add_type_name(bytes, strip_array_types(TREE_TYPE(type)));
        const char *star = bytes.last() == '*' ? "*" : " *";
        bytes.add(star, strlen(star));
        return;
    }
    const char *text = name == NULL_TREE ? ""
                       : DECL_P(name)    ? name_of(name)
                                         : IDENTIFIER_POINTER(name);
    const char *tag = name != NULL_TREE && DECL_P(name)  ? ""
                      : TREE_CODE(type) == RECORD_TYPE   ? "struct "
                      : TREE_CODE(type) == UNION_TYPE    ? "union "
                      : TREE_CODE(type) == ENUMERAL_TYPE ? "enum "
                                                         : "int ";
    bytes.add(tag, strlen(tag) - (tag[0] != '\0' && text[0] == '\0'));
    bytes.add(text, strlen(text));
}

/* Whether an integer is printed rightly can depend on its value: a long as an int, or the reverse.
 */
static bool value_matters(rebuilt_type type, const char *literal)
{
    if (type.size == 8)
        return type.sort == SORT_SIGNED || type.sort == SORT_UNSIGNED;
    return type.sort == SORT_SIGNED && (literal == nullptr || strpbrk(literal, "jlLqtz"));
}

static void describe_format(gimple *call, unsigned format, bool scans, tree types)
{
    static tree hook = keep(build_fn_decl(
        "__heapguard_format",
        build_varargs_function_type_list(void_type_node, ptr_type_node, ptr_type_node, NULL_TREE)));
    SET_DECL_ASSEMBLER_NAME(hook, DECL_NAME(hook));
    DECL_VISIBILITY_SPECIFIED(hook) = true;
    const char *literal = c_getstr(gimple_call_arg(call, format));
    rebuilt_format site = {uint16_t(list_length(types)), scans, literal != nullptr};
    record bytes;
    bytes.add(&site, sizeof site);
    code note(gimple_location(call));
    auto_vec<tree> values;
    values.safe_push(NULL_TREE);
    values.safe_push(unshare_expr(gimple_call_arg(call, format)));
    for (tree each = types; each != NULL_TREE; each = TREE_CHAIN(each)) {
        tree type = TREE_VALUE(each), value = gimple_call_arg(call, ++format);
        rebuilt_argument argument = {sort_of(type), {}, false};
        if (argument.own.sort == SORT_POINTER)
            argument.target = sort_of(TREE_TYPE(type));
        argument.has_value = !scans && value_matters(argument.own, literal);
        if (argument.has_value)
            values.safe_push(
                note.value(long_integer_type_node, fold_convert(long_integer_type_node, value)));
        bytes.add(&argument, sizeof argument);
    }
    const char *name = name_of(gimple_call_fndecl(call));
    bytes.add_text(name, strlen(name));
    for (tree each = types; each != NULL_TREE; each = TREE_CHAIN(each)) {
        add_type_name(bytes, TREE_VALUE(each));
        bytes.safe_push('\0');
    }
    values[0] = bytes.finish();
    note.add(gimple_build_call_vec(hook, values));
    note.put_before(call);
}

void formats_describe()
{
    if (types_of_calls == nullptr)
        return;
    for (gimple *call : statements()) {
        bool scans = false;
        int format = is_gimple_call(call) ? format_position(gimple_call_fndecl(call), &scans) : -1;
        tree *types =
            format < 0
                ? nullptr
                : types_of_calls->get(key_of_call(gimple_location(call), current_function_decl));
        if (types == nullptr || *types == error_mark_node ||
            gimple_call_num_args(call) != unsigned(format + 1 + list_length(*types)))
            continue;
        const char *literal = c_getstr(gimple_call_arg(call, format));
        if (literal == nullptr || strchr(literal, '%') != nullptr)
            describe_format(call, format, scans, *types);
    }
}
