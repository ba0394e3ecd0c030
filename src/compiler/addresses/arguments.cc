/* Tells the library's wrappers what only the compiler knows of an argument: the member or row that
 * a string has to fit, and which bytes of a struct are padding. */
#include "compiler/addresses/arrays.h"
#include "compiler/emit/emit.h"
#include "compiler/emit/records.h"
#include "compiler/steps.h"
#include "protocol/libc.h"

/* Looks through casts and offsets to the expression that the pointer was made from. */
static tree origin_of(tree pointer)
{
    gassign *made = assignment_of(pointer);
    if (made == nullptr)
        return pointer;
    tree_code operation = gimple_assign_rhs_code(made);
    tree operand = gimple_assign_rhs1(made);
    if (operation == ADDR_EXPR)
        return operand;
    bool is_row = TREE_CODE(TREE_TYPE(TREE_TYPE(pointer))) == ARRAY_TYPE;
    bool derives = operation == POINTER_PLUS_EXPR || CONVERT_EXPR_CODE_P(operation);
    return derives && !is_row && POINTER_TYPE_P(TREE_TYPE(operand)) ? origin_of(operand) : pointer;
}

/* The innermost array that the pointer points into, if that is a member or a row. */
static tree inner_array_of(tree pointer)
{
    tree origin = origin_of(pointer);
    tree object = NULL_TREE;
    if (TREE_CODE(origin) == ADDR_EXPR)
        object = TREE_OPERAND(origin, 0);
    else if (TREE_CODE(TREE_TYPE(TREE_TYPE(origin))) == ARRAY_TYPE)
        object = build_simple_mem_ref(origin);
    else
        return NULL_TREE;
    if (TREE_CODE(object) == ARRAY_REF && TREE_CODE(TREE_TYPE(object)) != ARRAY_TYPE)
        object = TREE_OPERAND(object, 0);
    bool is_inner = REFERENCE_CLASS_P(object) && TREE_CODE(TREE_TYPE(object)) == ARRAY_TYPE;
    return is_inner && !AGGREGATE_TYPE_P(TREE_TYPE(TREE_TYPE(object))) ? object : NULL_TREE;
}

static void describe_member(code &note, tree pointer)
{
    tree array = inner_array_of(pointer);
    tree length = array != NULL_TREE ? array_length(array) : NULL_TREE;
    if (length == NULL_TREE)
        return;
    tree size = fold_build2(MULT_EXPR, size_type_node, length,
                            size_constant(int_size_in_bytes(TREE_TYPE(TREE_TYPE(array)))));
    note.add(
        library_call("__heapguard_member",
                     {unshare_expr(pointer), note.value(ptr_type_node, build_fold_addr_expr(array)),
                      note.value(size_type_node, size), record_of_name(array_name(array))},
                     effect::inert));
}

static void describe_padding(code &note, tree pointer)
{
    tree origin = origin_of(pointer);
    bool is_object = TREE_CODE(origin) == ADDR_EXPR;
    tree type = is_object ? TREE_TYPE(TREE_OPERAND(origin, 0)) : TREE_TYPE(TREE_TYPE(origin));
    /* A pointer to bytes may point into anything, and nothing in a literal is unset. */
    if (is_object ? TREE_CODE(TREE_OPERAND(origin, 0)) == STRING_CST : int_size_in_bytes(type) == 1)
        return;
    if (tree layout = record_of_layout(strip_array_types(type)))
        note.add(
            library_call("__heapguard_padding", {unshare_expr(pointer), layout}, effect::inert));
}

/* What the function does with an argument. Those after a format may be strings. */
static libc_role role_of(const libc_function *function, unsigned argument)
{
    for (unsigned i = 0; i <= argument && i < LIBC_MOST_ARGUMENTS; i++)
        if (function->roles[i] == LIBC_PRINT_FORMAT || function->roles[i] == LIBC_SCAN_FORMAT)
            return LIBC_STRING;
    return argument < LIBC_MOST_ARGUMENTS ? libc_role(function->roles[argument]) : LIBC_VALUE;
}

void arguments_describe()
{
    formats_describe();
    for (gimple *call : statements()) {
        tree callee = callee_of(call);
        if (callee == NULL_TREE || !DECL_EXTERNAL(callee) || !DECL_FILE_SCOPE_P(callee))
            continue;
        /* A fortified form has other arguments, and is called by an inline plain one. */
        const libc_function *function = libc_find(name_of(callee));
        if (function == nullptr || name_of(callee)[0] == '_')
            continue;
        code notes(gimple_location(call));
        for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
            tree argument = gimple_call_arg(call, i);
            libc_role role =
                POINTER_TYPE_P(TREE_TYPE(argument)) ? role_of(function, i) : LIBC_VALUE;
            if (role == LIBC_STRING || role == LIBC_WRITES_STRING)
                describe_member(notes, argument);
            else if (role == LIBC_SENDS)
                describe_padding(notes, argument);
        }
        notes.put_before(call);
    }
}
