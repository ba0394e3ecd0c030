/* Follows the result of an operation through the rest of its line, before any optimisation. */
#pragma once

#include "compiler/undefined/arithmetic.h"

class result_uses
{
  public:
    explicit result_uses(gassign *origin) : type(TREE_TYPE(gimple_assign_lhs(origin)))
    {
        derived.safe_push(gimple_assign_lhs(origin));
        int line = gimple_lineno(origin);
        gimple_stmt_iterator at = gsi_for_stmt(origin);
        for (int looked = 0; looked < FURTHEST; looked++) {
            gsi_next_nondebug(&at);
            if (gsi_end_p(at) || stmt_ends_bb_p(gsi_stmt(at)) ||
                gimple_lineno(gsi_stmt(at)) != line || !follow(gsi_stmt(at)))
                break;
        }
    }

    uint16_t flags = 0; /* ARITHMETIC_WIDENED and ARITHMETIC_HALVED */
    /* The last access whose place or size comes from the result, or division by it. */
    gimple *last_steered = nullptr;

  private:
    enum { FURTHEST = 32 };
    tree type;
    auto_vec<tree, FURTHEST> derived;

    bool is_in(tree expression)
    {
        auto find = [](tree *node, int *, void *self) {
            return static_cast<result_uses *>(self)->derived.contains(*node) ? *node : NULL_TREE;
        };
        return walk_tree(&expression, find, this, nullptr) != NULL_TREE;
    }

    bool steers(tree operand)
    {
        return operand != NULL_TREE && REFERENCE_CLASS_P(operand) && is_in(operand);
    }

    /* False at a call, in which anything may happen. */
    bool follow(gimple *statement)
    {
        if (gassign *assignment = dyn_cast<gassign *>(statement)) {
            follow_assignment(assignment);
            return true;
        }
        if (is_listed(name_of(callee_of(statement)), " memcpy memmove memset ") &&
            gimple_call_num_args(statement) == 3 && is_in(gimple_call_arg(statement, 2)))
            last_steered = statement;
        return !is_gimple_call(statement);
    }

    void follow_assignment(gassign *statement)
    {
        tree result = gimple_assign_lhs(statement);
        tree left = gimple_assign_rhs1(statement), right = gimple_assign_rhs2(statement);
        tree_code does = gimple_assign_rhs_code(statement);
        bool divides = does == TRUNC_DIV_EXPR || does == TRUNC_MOD_EXPR;
        /* Nothing may part a load from the store of its value. */
        bool ends_a_copy = last_steered != nullptr && load_behind(statement) == last_steered;
        if (steers(result) || steers(left) || (divides && is_in(right)) || ends_a_copy)
            last_steered = statement;
        if (REFERENCE_CLASS_P(result) || REFERENCE_CLASS_P(left) || !(is_in(left) || is_in(right)))
            return;
        if (left == derived[0] && halves(does, right))
            flags |= ARITHMETIC_HALVED;
        if (TREE_CODE(left) == SSA_NAME && TREE_TYPE(left) == type && widens(does, result))
            flags |= ARITHMETIC_WIDENED;
        derived.safe_push(result);
    }

    static bool halves(tree_code does, tree by)
    {
        return (does == TRUNC_DIV_EXPR || does == RSHIFT_EXPR) && TREE_CODE(by) == INTEGER_CST &&
               wi::to_widest(by) == (does == TRUNC_DIV_EXPR ? 2 : 1);
    }

    bool widens(tree_code does, tree result)
    {
        return does == FLOAT_EXPR || (CONVERT_EXPR_CODE_P(does) &&
                                      TYPE_PRECISION(TREE_TYPE(result)) > TYPE_PRECISION(type));
    }
};
