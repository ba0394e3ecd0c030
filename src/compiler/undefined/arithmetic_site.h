/* Reads the marks of arithmetic.h. */
#pragma once

#include "compiler/emit/emit.h"
#include "compiler/undefined/arithmetic.h"

struct interval {
    widest_int least, most;

    bool holds(const interval &inner) const
    {
        return wi::les_p(least, inner.least) && wi::les_p(inner.most, most);
    }
};

inline interval interval_of(unsigned width, signop sign)
{
    return {widest_int::from(wi::min_value(width, sign), sign),
            widest_int::from(wi::max_value(width, sign), sign)};
}

inline interval interval_of(tree type)
{
    return interval_of(TYPE_PRECISION(type), TYPE_SIGN(type));
}

struct arithmetic_site {
    gasm *mark;
    arithmetic what;
    tree left, right;

    explicit arithmetic_site(gimple *statement) : mark(as_a<gasm *>(statement))
    {
        left = input(0);
        right = input(1);
        what.word = tree_to_uhwi(input(2));
    }

    tree input(unsigned number) const
    {
        return TREE_VALUE(gimple_asm_input_op(mark, number));
    }

    /* For a mark that has gone wrong if control has come from `bad`, which may be null. */
    void remove(basic_block bad) const
    {
        if (what.flags & ARITHMETIC_HELD) {
            tree flag = input(3);
            if (bad != nullptr)
                flag = merge_at(gimple_bb(mark), make_ssa_name(unsigned_type_node), bad,
                                build_one_cst(unsigned_type_node), flag);
            replace_uses_by(TREE_VALUE(gimple_asm_output_op(mark, 0)), flag);
        }
        remove_statement(mark);
    }
};

inline tree flag_of(gimple *passed)
{
    return TREE_VALUE(gimple_asm_input_op(as_a<gasm *>(passed), 0));
}
