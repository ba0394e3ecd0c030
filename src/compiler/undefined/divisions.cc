/* Tests each divisor, for processors on which dividing an integer by zero quietly gives zero. */
#include "compiler/emit/emit.h"
#include "compiler/steps.h"

/* NULL_TREE unless the statement divides integers. */
static tree divisor_of(const gimple *statement)
{
    if (!is_gimple_assign(statement))
        return NULL_TREE;
    tree_code operation = gimple_assign_rhs_code(statement);
    bool divides = (operation == TRUNC_DIV_EXPR || operation == TRUNC_MOD_EXPR) &&
                   INTEGRAL_TYPE_P(TREE_TYPE(gimple_assign_lhs(statement)));
    return divides ? gimple_assign_rhs2(statement) : NULL_TREE;
}

void divisions_check()
{
    for (gimple *statement : statements()) {
        tree divisor = divisor_of(statement);
        if (divisor == NULL_TREE || integer_nonzerop(divisor))
            continue;
        code check(gimple_location(statement));
        basic_block zero =
            check.branch_before(statement, EQ_EXPR, divisor, build_zero_cst(TREE_TYPE(divisor)));
        check.add(library_call("__heapguard_divide_by_zero", {}));
        check.put_in(zero);
    }
}
