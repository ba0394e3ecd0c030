#include "compiler/marks.h"

static tree read_mark(code &test, tree address)
{
    tree index = test.compute(RSHIFT_EXPR, address, size_constant(SHADOW_SCALE));
    tree pointer_type = build_pointer_type(signed_char_type_node);
    tree mark = make_ssa_name(signed_char_type_node);
    test.add(gimple_build_assign(mark, build2(MEM_REF, signed_char_type_node,
                                              test.value(pointer_type, index),
                                              build_int_cst(pointer_type, SHADOW_OFFSET))));
    return mark;
}

bool reads_a_mark(gimple *statement)
{
    tree source = gimple_assign_load_p(statement) ? gimple_assign_rhs1(statement) : NULL_TREE;
    return source != NULL_TREE && TREE_CODE(source) == MEM_REF &&
           wi::to_widest(TREE_OPERAND(source, 1)) == SHADOW_OFFSET;
}

tree offset_by(code &test, tree address, HOST_WIDE_INT offset)
{
    return offset == 0 ? address : test.compute(PLUS_EXPR, address, size_constant(offset));
}

/* The last word is the one that a misaligned scalar would overflow into. */
tree read_marks(code &test, tree address, const place &bytes)
{
    tree marks = read_mark(test, offset_by(test, address, bytes.size - 1));
    for (HOST_WIDE_INT at = 0; at < bytes.size - MIN(bytes.alignment, WORD); at += WORD)
        marks = test.compute(BIT_IOR_EXPR, marks, read_mark(test, offset_by(test, address, at)));
    return marks;
}
