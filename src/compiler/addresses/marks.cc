#include "compiler/addresses/marks.h"

#include "compiler/unset/loads.h"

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

static tree offset_by(code &test, tree address, HOST_WIDE_INT offset)
{
    return offset == 0 ? address : test.compute(PLUS_EXPR, address, size_constant(offset));
}

/* The last word is the one that a misaligned scalar would overflow into. */
static tree read_marks(code &test, tree address, const place &bytes)
{
    tree marks = read_mark(test, offset_by(test, address, bytes.size - 1));
    for (HOST_WIDE_INT at = 0; at < bytes.size - MIN(bytes.alignment, WORD); at += WORD)
        marks = test.compute(BIT_IOR_EXPR, marks, read_mark(test, offset_by(test, address, at)));
    return marks;
}

basic_block test_marks(code &test, gimple *statement, tree address, place bytes,
                       tree source_address, const place &source)
{
    /* Fast hash functions load the whole word that a string ends in, and mask off the excess. */
    bool is_word = bytes.size <= bytes.alignment && bytes.size <= WORD;
    if (HOST_WIDE_INT kept =
            is_word && !source && !bytes.is_variable ? bytes_kept_of(statement) : 0)
        bytes.size = MIN(kept, bytes.size);
    tree marks = read_marks(test, address, bytes);
    tree type = TREE_TYPE(marks);
    /* A small variable has its own size for a mark. */
    bool is_small_variable = bytes.is_variable && bytes.size < WORD && pow2p_hwi(bytes.size);
    if (is_small_variable)
        marks = test.compute(BIT_AND_EXPR, marks, build_int_cst(type, ~bytes.size));
    if (source)
        marks = test.compute(BIT_IOR_EXPR, marks, read_marks(test, source_address, source));
    basic_block doubt = test.branch_before(statement, NE_EXPR, marks, build_zero_cst(type));
    if (source || is_small_variable || bytes.size >= WORD || bytes.size > bytes.alignment)
        return doubt;
    tree last = offset_by(test, address, bytes.size - 1);
    tree within_word = test.compute(BIT_AND_EXPR, last, size_constant(WORD - 1));
    return test.branch_in(doubt, GE_EXPR, test.value(type, within_word), marks);
}
