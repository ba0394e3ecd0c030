/* Marks the accesses that functions of libc make for the program. Each mark is for bytes that the
 * call has surely touched, and where it may stop early, that is only the first. */
#include "compiler/emit/libraries.h"
#include "compiler/threads/shared.h"
#include "protocol/libc.h"

class argument_marks
{
  public:
    argument_marks(gcall *marked, const char *called)
        : call(marked), name(called), marks(gimple_location(marked))
    {
    }

    void add(tree pointer, tree size, race_role role)
    {
        if (!POINTER_TYPE_P(TREE_TYPE(pointer)) ||
            (TREE_CODE(pointer) == ADDR_EXPR && TREE_READONLY(TREE_OPERAND(pointer, 0))) ||
            c_getstr(pointer) != nullptr)
            return;
        marks.add(library_call(
            race_argument,
            {marks.value(ptr_type_node, pointer), marks.value(size_type_node, size),
             size_constant(role),
             marks.value(ptr_type_node, build_string_literal(strlen(name) + 1, name))}));
    }

    void add_arguments(const libc_function &function)
    {
        for (unsigned i = 0; i < MIN(gimple_call_num_args(call), LIBC_MOST_ARGUMENTS); i++)
            add_argument(function, i);
    }

    void put(bool goes_before)
    {
        if (goes_before)
            marks.put_before(call);
        else
            marks.put_after(call);
    }

  private:
    gcall *call;
    const char *name;
    code marks;

    /* Its size_t arguments multiplied, or no limit if it has none. */
    tree limit() const
    {
        tree product = NULL_TREE, type = TYPE_ARG_TYPES(gimple_call_fntype(call));
        for (unsigned i = 0; type != NULL_TREE && i < gimple_call_num_args(call);
             i++, type = TREE_CHAIN(type)) {
            if (TYPE_MAIN_VARIANT(TREE_VALUE(type)) != TYPE_MAIN_VARIANT(size_type_node))
                continue;
            tree factor = fold_convert(size_type_node, gimple_call_arg(call, i));
            product = product ? fold_build2(MULT_EXPR, size_type_node, product, factor) : factor;
        }
        return product != NULL_TREE ? product : TYPE_MAX_VALUE(size_type_node);
    }

    tree first_byte() const
    {
        return fold_build2(MIN_EXPR, size_type_node, limit(), size_constant(1));
    }

    /* 1 if the result is above `count`, and else 0. */
    tree if_result_is_above(int count)
    {
        tree type = gimple_call_return_type(call);
        if (gimple_call_lhs(call) == NULL_TREE && (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type))) {
            gimple_call_set_lhs(call, make_ssa_name(type));
            update_stmt(call);
        }
        tree result = gimple_call_lhs(call);
        if (result == NULL_TREE || TREE_CODE(result) != SSA_NAME)
            return size_constant(0);
        return fold_convert(size_type_node, fold_build2(GT_EXPR, boolean_type_node, result,
                                                        build_int_cst(TREE_TYPE(result), count)));
    }

    /* The plain %s of a printf, and each conversion of a scanf, up to anything unusual. */
    void add_formatted(unsigned position, bool scans)
    {
        const char *at = c_getstr(gimple_call_arg(call, position));
        for (unsigned i = position + 1; at != nullptr && i < gimple_call_num_args(call); i++) {
            while ((at = strchr(at, '%')) != nullptr && at[1] == '%')
                at += 2;
            size_t length = at != nullptr ? strspn(++at, "-+ #0123456789.hlLzjt") : 0;
            if (at == nullptr || at[length] == '\0' || !strchr("diouxXeEfFgGcsp", at[length]))
                return;
            if (scans)
                add(gimple_call_arg(call, i), if_result_is_above(i - position - 1), RACE_WRITES);
            else if (at[strspn(at, "-0123456789")] == 's')
                add(gimple_call_arg(call, i), TYPE_MAX_VALUE(size_type_node), RACE_READS_STRING);
        }
    }

    void add_argument(const libc_function &function, unsigned position)
    {
        tree argument = gimple_call_arg(call, position);
        bool is_whole = function.traits & (LIBC_COPIES | LIBC_APPENDS | LIBC_ALLOCATES) ||
                        is_listed(name, " memset bzero strlen puts fputs fwrite ");
        bool is_input = function.traits & LIBC_INPUT;
        switch (function.roles[position]) {
        case LIBC_STRING:
            return add(argument, is_whole ? limit() : first_byte(), RACE_READS_STRING);
        case LIBC_READS:
        case LIBC_SENDS:
            if (is_whole || function.traits & LIBC_COMPARES || is_listed(name, " write send "))
                add(argument, is_whole ? limit() : first_byte(), RACE_READS);
            return;
        case LIBC_WRITES:
            if (is_whole && !is_input && !(function.traits & LIBC_ALLOCATES))
                add(argument, limit(), RACE_WRITES);
            else if (is_listed(name, " read pread recv fread "))
                add(argument, if_result_is_above(0), RACE_WRITES);
            return;
        case LIBC_WRITES_STRING:
            if (function.traits & LIBC_APPENDS) {
                add(argument, TYPE_MAX_VALUE(size_type_node), RACE_READS_STRING);
                add(argument, TYPE_MAX_VALUE(size_type_node), RACE_APPENDS);
            } else if (is_input) {
                add(argument, if_result_is_above(0), RACE_WRITES);
            } else if (function.traits & LIBC_COPIES || libc_has_role(name, LIBC_PRINT_FORMAT)) {
                add(argument, limit(), RACE_WRITES_STRING);
            }
            return;
        case LIBC_PRINT_FORMAT:
        case LIBC_SCAN_FORMAT:
            if (stdarg_p(gimple_call_fntype(call)))
                add_formatted(position, function.roles[position] == LIBC_SCAN_FORMAT);
            return;
        default:
            return;
        }
    }
};

static int state_kept_by(const char *name)
{
    return is_listed(name, " strtok ")                   ? RACE_STATE_OF_STRTOK
           : is_listed(name, " localtime gmtime ctime ") ? RACE_STATE_OF_LOCALTIME
                                                         : 0;
}

void shared_arguments_mark(gcall *call)
{
    tree callee = gimple_call_fndecl(call);
    if (callee == NULL_TREE || gimple_call_num_args(call) == 0 || gimple_call_must_tail_p(call))
        return;
    bool deletes = DECL_IS_OPERATOR_DELETE_P(callee) && DECL_IS_REPLACEABLE_OPERATOR(callee) &&
                   DECL_EXTERNAL(callee);
    const libc_function *function = is_system_function(callee) && DECL_FILE_SCOPE_P(callee)
                                        ? libc_find(name_of(callee))
                                        : nullptr;
    if (function == nullptr && !deletes)
        return;
    const char *name = deletes ? "delete" : function->name;
    argument_marks marks(call, name);
    bool frees = deletes || is_listed(name, " free realloc ");
    if (frees)
        marks.add(gimple_call_arg(call, 0), size_constant(0), RACE_FREES);
    else if (int state = state_kept_by(name))
        marks.add(build_int_cst(ptr_type_node, state), size_constant(1), RACE_KEEPS_STATE);
    /* A fortified form has more arguments, and a wide one counts in other units. */
    else if (!strstr(name_of(callee), "_chk") && !startswith(name, "wcs") &&
             !startswith(name, "wmem") && !is_listed(name, " memccpy realpath "))
        marks.add_arguments(*function);
    marks.put(frees);
}
