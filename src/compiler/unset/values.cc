#include "compiler/unset/values.h"

#include "compiler/emit/places.h"
#include "compiler/emit/records.h"

/* Where a read that is no use is a fault all the same: the sources that it accuses. */
static unsigned sources_accused(gimple *reader, tree value, use purpose, unsigned sources)
{
    unsigned variable = sources & FROM_MEMBER ? 0U : FROM_VARIABLE;
    switch (purpose) {
    case use::none:
        return 0;
    case use::copied:
        /* Without optimisation each copy is the program's own, and `x = x` only quiets a warning.
         */
        return optimize || (SSA_NAME_VAR(value) != NULL_TREE &&
                            SSA_NAME_VAR(value) == SSA_NAME_VAR(value_made_by(reader)))
                   ? 0
                   : variable;
    case use::masked:
    case use::stored:
        return variable | FROM_RESULT;
    case use::returned:
        return ~FROM_RESULT;
    default:
        return ~0U;
    }
}

void value_checks::consider(gimple *reader, tree value)
{
    unsigned sources = values.sources_of(value);
    use purpose = sources != 0 && !must_come_first(reader) ? purpose_of(reader, value) : use::none;
    if (purpose == use::stored && sources & FROM_MEMORY && completes(reader) &&
        place_of(gimple_get_lhs(reader)))
        stores.safe_push({reader, value, values.of(value)});
    unsigned accused = sources_accused(reader, value, purpose, sources);
    if ((accused & sources) == 0)
        return;
    companion unset = values.of(value);
    /* A use that is sure to have come before has told of it. */
    check *earlier = first_uses.get(unset.bits);
    if (earlier != nullptr && earlier->purpose >= purpose &&
        dominated_by_p(CDI_DOMINATORS, gimple_bb(reader), gimple_bb(earlier->reader)))
        return;
    checks.safe_push({reader, value, unset, purpose, accused});
    if (purpose >= use::value && TREE_CODE(unset.bits) == SSA_NAME &&
        bits_used_by(reader, value) == UINT64_MAX)
        first_uses.put(unset.bits, checks.last());
}

value_checks::value_checks(companions &found) : values(found)
{
    calculate_dominance_info(CDI_DOMINATORS);
    for (gimple *statement : statements()) {
        ssa_op_iter iterator;
        tree value, previous = NULL_TREE;
        FOR_EACH_SSA_TREE_OPERAND(value, statement, iterator, SSA_OP_USE)
        {
            if (value != previous)
                consider(statement, value);
            previous = value;
        }
        if (greturn *end = dyn_cast<greturn *>(statement)) {
            value = gimple_return_retval(end);
            bool may_miss = value != NULL_TREE && values.sources_of(value) & FROM_RESULT;
            ends.safe_push({end, may_miss ? values.of(value).origin : NULL_TREE});
        }
    }
    free_dominance_info(CDI_DOMINATORS);
}

tree value_checks::holder_of(tree value)
{
    gassign *made = assignment_of(value);
    if (SSA_NAME_VAR(value) == NULL_TREE && made != nullptr && gimple_assign_cast_p(made) &&
        TREE_CODE(gimple_assign_rhs1(made)) == SSA_NAME)
        return holder_of(gimple_assign_rhs1(made));
    tree variable = SSA_NAME_VAR(value);
    if (variable == NULL_TREE || DECL_ARTIFICIAL(variable) ||
        values.sources_of(value) == FROM_VARIABLE)
        return null_pointer_node;
    tree &record = holders.get_or_insert(variable);
    if (record == NULL_TREE)
        record = record_of_local(name_of(variable), DECL_SOURCE_LOCATION(variable), 0, false);
    return unshare_expr(record);
}

void value_checks::add_check(const check &one)
{
    bool placed = LOCATION_LOCUS(gimple_location(one.reader)) != UNKNOWN_LOCATION;
    code test(placed ? gimple_location(one.reader) : cfun->function_end_locus);
    tree used = fold_build2(BIT_AND_EXPR, size_type_node, one.unset.bits,
                            build_int_cstu(size_type_node, bits_used_by(one.reader, one.value)));
    basic_block doubt =
        test.branch_before(one.reader, NE_EXPR, test.value(size_type_node, used), size_constant(0));
    unsigned spared = (one.accused & FROM_MEMORY ? 0 : REBUILT_SPARE_MEMORY) |
                      (one.accused & FROM_RESULT ? 0 : REBUILT_SPARE_RESULT);
    test.ask("__heapguard_use_unset",
             {one.unset.origin, how_used(one.value, one.purpose, spared), holder_of(one.value)});
    test.put_in(doubt);
}

/* It comes after the store, whose own check has made all of the place count as set. */
void value_checks::add_store(const check &one)
{
    place bytes = place_of(gimple_get_lhs(one.reader));
    code test(gimple_location(one.reader));
    basic_block doubt =
        test.branch_before(anchor_after(one.reader), NE_EXPR, one.unset.bits, size_constant(0));
    test.ask("__heapguard_store_unset",
             {test.value(size_type_node, bytes.address),
              size_constant(bytes.bit_count << REBUILT_SIZE_SHIFT | bytes.first_bit),
              one.unset.bits, one.unset.origin});
    test.put_in(doubt);
}

void value_checks::add_all()
{
    for (const check &one : checks)
        add_check(one);
    for (const check &one : stores)
        add_store(one);
}
