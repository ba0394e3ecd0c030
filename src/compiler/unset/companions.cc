#include "compiler/unset/companions.h"

#include "compiler/addresses/loops.h"
#include "compiler/addresses/marks.h"
#include "compiler/unset/loads.h"
#include "compiler/unset/masks.h"
#include "compiler/unset/results.h"
#include "compiler/unset/scalars.h"
#include "compiler/unset/uses.h"

static bool is_kept_for_later(gimple *statement)
{
    if (!gimple_assign_load_p(statement) || loop_has_checked(statement))
        return false;
    gassign *load = as_a<gassign *>(statement);
    tree value = gimple_assign_lhs(load);
    if (TREE_CODE(value) != SSA_NAME || !is_scalar(TREE_TYPE(value)))
        return false;
    place bytes = place_of(gimple_assign_rhs1(load));
    return bytes && !bytes.is_reversed && copying_store(load) == nullptr &&
           (!bytes.is_whole_bytes() || immediate_use(load) == use::none);
}

/* No copy can be put on an edge that comes from longjmp or from a computed goto. */
static bool can_pass_on(gimple *reader)
{
    if (gimple_code(reader) == GIMPLE_PHI)
        return !bb_has_abnormal_pred(gimple_bb(reader));
    return is_gimple_assign(reader) && masks_can_follow(as_a<gassign *>(reader));
}

void companions::add_sources(tree value, unsigned more)
{
    if ((more & ~sources_of(value)) == 0)
        return;
    more |= sources_of(value);
    sources.put(value, more);
    spreading.safe_push(value);
}

companions::companions()
{
    unsigned number;
    tree value;
    FOR_EACH_SSA_NAME (number, value, cfun) {
        gimple *definition = SSA_NAME_DEF_STMT(value);
        if (virtual_operand_p(value) || has_zero_uses(value) || !is_scalar(TREE_TYPE(value)))
            continue;
        if (scalar_starts_unset(value))
            add_sources(value, scalar_is_member(value) ? FROM_MEMBER : FROM_VARIABLE);
        else if (is_kept_for_later(definition))
            add_sources(value, FROM_MEMORY);
        else if (result_may_be_missing(definition))
            add_sources(value, FROM_RESULT);
    }
    while (!spreading.is_empty()) {
        value = spreading.pop();
        for (gimple *reader : readers(value)) {
            use purpose = use_by(reader, value);
            if (purpose != use::none && purpose <= use::returned && can_pass_on(reader))
                add_sources(value_made_by(reader),
                            sources_of(value) & (purpose == use::returned ? FROM_RESULT : ~0U));
        }
    }
}

companion companions::name(tree value)
{
    if (scalar_starts_unset(value))
        return {all_bits_of(TREE_TYPE(value)), scalar_record(value)};
    gassign *assignment = assignment_of(value);
    companion result;
    if (assignment != nullptr && !gimple_assign_load_p(assignment)) {
        companion first = named_for(masks_operand(assignment, 1));
        companion second = named_for(masks_operand(assignment, 2));
        if (masks_keep_every_bit(assignment))
            return first;
        result.origin = first.is_set() ? second.origin : first.origin;
        if (!first.is_set() && !second.is_set())
            result.origin = make_ssa_name(ptr_type_node);
    } else {
        result.origin = make_ssa_name(ptr_type_node);
    }
    result.bits = make_ssa_name(size_type_node);
    to_compute.safe_push(value);
    return result;
}

companion companions::named_for(tree value)
{
    if (value == NULL_TREE || sources_of(value) == 0)
        return {};
    if (companion *known = named.get(value))
        return *known;
    companion result = name(value);
    named.put(value, result);
    return result;
}

/* A PHI node's arguments can lead back to it, so they are named only once it has been. */
companion companions::of(tree value)
{
    unsigned next = to_compute.length();
    companion result = named_for(value);
    for (; next < to_compute.length(); next++)
        if (gphi *merge = dyn_cast<gphi *>(SSA_NAME_DEF_STMT(to_compute[next])))
            for (unsigned i = 0; i < gimple_phi_num_args(merge); i++)
                named_for(gimple_phi_arg_def(merge, i));
    return result;
}

static void fetch(gassign *load, companion result)
{
    place bytes = place_of(gimple_assign_rhs1(load));
    code test(gimple_location(load));
    tree address = test.value(size_type_node, bytes.address);
    basic_block doubt = test_marks(test, load, address, bytes);
    tree both =
        test.result_of("__heapguard_fetch",
                       {address, size_constant(bytes.first_bit), size_constant(bytes.bit_count),
                        how_used(gimple_assign_lhs(load), use::none)},
                       build_nonstandard_integer_type(2 * COMPANION_BITS, true));
    tree origin = test.compute(RSHIFT_EXPR, both, size_constant(COMPANION_BITS));
    companion found = {test.value(size_type_node, both),
                       test.value(ptr_type_node, test.value(size_type_node, origin))};
    test.put_in(doubt);
    merge_after_doubt(load, doubt, found, result);
}

void companions::compute_merge(gphi *merge, companion result)
{
    gphi *bits = create_phi_node(result.bits, gimple_bb(merge));
    gphi *origin = create_phi_node(result.origin, gimple_bb(merge));
    for (unsigned i = 0; i < gimple_phi_num_args(merge); i++) {
        companion each = of(gimple_phi_arg_def(merge, i));
        edge way = gimple_phi_arg_edge(merge, i);
        add_phi_arg(bits, each.bits, way, UNKNOWN_LOCATION);
        add_phi_arg(origin, unshare_expr(each.origin), way, UNKNOWN_LOCATION);
    }
}

void companions::compute_assignment(gassign *assignment, companion result)
{
    companion first = of(masks_operand(assignment, 1)), second = of(masks_operand(assignment, 2));
    code steps(gimple_location(assignment));
    steps.add(gimple_build_assign(
        result.bits,
        steps.value(size_type_node, masks_apply(assignment, first.bits, second.bits))));
    if (!first.is_set() && !second.is_set()) {
        tree test = fold_build2(NE_EXPR, boolean_type_node, first.bits, size_constant(0));
        steps.add(gimple_build_assign(result.origin, COND_EXPR,
                                      steps.value(boolean_type_node, test),
                                      unshare_expr(first.origin), unshare_expr(second.origin)));
    }
    steps.put_before(assignment);
}

void companions::compute()
{
    for (tree value : to_compute) {
        gimple *definition = SSA_NAME_DEF_STMT(value);
        if (gphi *merge = dyn_cast<gphi *>(definition))
            compute_merge(merge, of(value));
        else if (gcall *call = dyn_cast<gcall *>(definition))
            result_ask_after(call, of(value));
        else if (gimple_assign_load_p(definition))
            fetch(as_a<gassign *>(definition), of(value));
        else
            compute_assignment(as_a<gassign *>(definition), of(value));
    }
}
